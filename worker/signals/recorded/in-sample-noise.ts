import { InputError } from '../../../protocol/errors.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { narrowed } from '../../features/pool.ts';
import { judgeLabels } from '../label-noise.ts';
import { blankLogits, record } from '../out-of-fold.ts';
import type { Signals } from '../providers/provider.ts';
import { remember, type Context, type SignalKey } from '../signal.ts';
import { recordedRuns } from './pool-run.ts';

const LOWEST = -80;

/** Judges the labels by each row's mean log-probabilities. Its pool leaves out unrecorded rows. */
export async function recordedLabelNoise(
  context: Context,
  path: string,
): Promise<Signals['labelNoise']['value']> {
  const { recording, runs } = await recordedRuns(context, path);
  if (!recording.hasPredictions) {
    throw new InputError(
      `${recording.name}: it has only losses, which cannot tell which class a row looks like. Record logits to check the labels.`,
    );
  }
  const key: SignalKey = {
    name: 'recorded-label-noise',
    uses: ['labels'],
    parameters: recording.key,
    memoryOnly: true,
  };
  return remember(context, key, async () => {
    const { pool: whole, job } = context;
    const { labels, classNames } = whole.target;
    const width = classNames.length;
    const [sums, visits] = [new Float32Array(whole.size * width), new Int32Array(whole.size)];
    const all = new Float32Array(width);
    for (const { epochs, hasOutput, scan } of runs) {
      for (const at of epochs.keys()) {
        job.progress(`Reading ${recording.name}`, at / epochs.length);
        await scan(at, job, (row, prediction) => {
          if (!hasOutput[labels[row]]) return;
          prediction
            .fill(all, LOWEST)
            .forEach((each, label) => (sums[row * width + label] += each));
          visits[row]++;
        });
      }
    }
    const known = rowsWhere(positions(whole.size), (row) => visits[row] > 0);
    const pool = known.length === whole.size ? whole : narrowed(whole, known);
    const logits = blankLogits(pool.size, width);
    known.forEach((row, at) => {
      const mean = sums.subarray(row * width, (row + 1) * width).map((sum) => sum / visits[row]);
      record(logits, at, labels[row], mean);
    });
    return { pool, noise: await judgeLabels(context, pool, logits), warnings: recording.warnings };
  });
}
