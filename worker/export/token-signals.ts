import { rounded } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import type { Workspace } from '../methods/workspace.ts';
import type { ScoredRows } from '../signals/local/score-rows.ts';
import { SIGNAL_DIGITS } from '../signals/tokens/token-signals.ts';
import { batchesOf, type Chunks } from './files/chunks.ts';
import { writeChunks, type Destination } from './files/write-file.ts';
import { sourcePathsOf } from './subset/from-dataset.ts';

/** About 30 rows to a batch. */
const ROW_WEIGHT = 2048;

function shortened(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isInteger(value)
    ? rounded(value, SIGNAL_DIGITS)
    : value;
}

/** A local model's scores as JSON Lines, which `signals` reads again. */
export async function writeTokenSignals(
  workspace: Workspace,
  { rows, listsAt }: ScoredRows,
  target: Destination,
  job: Job,
): Promise<void> {
  const lineAt = (at: number): string => {
    const id = workspace.services.corpus?.idOf?.(rows[at]);
    return `${JSON.stringify({ index: rows[at], id, ...listsAt(at) }, shortened)}\n`;
  };
  async function* lines(): Chunks {
    for await (const batch of batchesOf(positions(rows.length), job, () => ROW_WEIGHT))
      yield batch.map(lineAt).join('');
  }
  await writeChunks(target, lines(), sourcePathsOf(workspace.edited.dataset), job);
}
