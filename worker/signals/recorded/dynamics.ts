/** The difficulty scores of a recorded run, in one pass over its epochs. */
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { cartographyMeasures, ConfidenceHistory, type Cartography } from '../confidence-history.ts';
import { meanOverRuns, meansOf } from '../run-means.ts';
import { remember, type Context, type SignalKey } from '../signal.ts';
import { MarginHistory, type TrainingDynamics } from '../training-dynamics.ts';
import { gapWarnings } from './gaps.ts';
import { errorNorm, logConfidence, marginOf } from './measures.ts';
import { recordedRuns, type PoolRun } from './pool-run.ts';
import { openRecording, type Recording } from './recording.ts';
import { targetsOf } from './targets.ts';

/** The paper takes EL2N after 20 epochs at the latest. */
const LATEST_EL2N_EPOCH = 20;

type Scores = Cartography & Record<'el2n' | 'forgetting' | 'aum', Float32Array>;
type Followed = Scores & { accuracy: number[]; meanLosses: number[]; el2nEpoch: number };

/**
 * A fifth of the way through, as for the proxy, but not in the first epoch, where a row's error
 * mostly tells how early its batch came. Gives the nearest of `epochs`, which count from 0.
 */
export function el2nEpochOf(epochs: number[]): number {
  const fifth = Math.round((epochs[epochs.length - 1] + 1) / 5);
  const wanted = Math.min(LATEST_EL2N_EPOCH, Math.max(2, fifth)) - 1;
  return epochs.reduce((best, each) =>
    Math.abs(each - wanted) < Math.abs(best - wanted) ? each : best,
  );
}

async function follow(
  run: PoolRun,
  targets: Int32Array,
  job: Job,
  tell: (done: number) => void,
): Promise<Followed> {
  const [{ epochs }, { length: size }] = [run, targets];
  const [margins, confidences] = [
    new MarginHistory(size, epochs.length),
    new ConfidenceHistory(size),
  ];
  const [el2n, el2nEpoch] = [new Float32Array(size).fill(NaN), el2nEpochOf(epochs)];
  const [accuracy, meanLosses]: number[][] = [[], []];
  // A row that the chosen epoch lacks takes its EL2N from the nearest epoch that has it.
  const el2nDistances = new Float32Array(size).fill(Infinity);
  for (const [at, epoch] of epochs.entries()) {
    tell(at / epochs.length);
    const distance = Math.abs(epoch - el2nEpoch);
    let [met, right, losses] = [0, 0, 0];
    await run.scan(at, job, (row, prediction) => {
      const label = targets[row];
      if (label < 0) return;
      const [margin, logProb] = [marginOf(prediction, label), logConfidence(prediction, label)];
      const loss = Number.isFinite(prediction.loss) ? prediction.loss : -logProb;
      margins.record(row, margin);
      confidences.record(row, Math.exp(logProb), margin > 0, loss);
      if (distance < el2nDistances[row]) {
        el2n[row] = errorNorm(prediction, label);
        el2nDistances[row] = distance;
      }
      met++;
      right += Number(margin > 0);
      losses += loss;
    });
    accuracy.push(right / met);
    meanLosses.push(losses / met);
  }
  const { aum, forgetting } = margins;
  return { el2n, aum, forgetting, ...confidences.cartography, accuracy, meanLosses, el2nEpoch };
}

function caveats({ name, hasPredictions }: Recording, { meanLosses }: Followed): string[] {
  const [first, last] = [meanLosses[0], meanLosses[meanLosses.length - 1]];
  if (!hasPredictions && last < 0) {
    throw new InputError(
      `${name}: its values are mostly negative, so they are not cross-entropy losses. Give losses, or logits for every class.`,
    );
  }
  return [
    meanLosses.length === 1 &&
      `${name}: it has one epoch, so no row can have been forgotten, variability is 0, and the other scores rest on one prediction.`,
    !hasPredictions &&
      `${name}: it has only losses. They are taken as cross-entropy, and every score but the mean loss is estimated from them.`,
    !hasPredictions &&
      last > first &&
      `${name}: its mean value rises over the epochs, where a loss falls. If these are probabilities, give -log of them.`,
  ].filter((each) => each !== false);
}

async function measure(context: Context, path: string): Promise<TrainingDynamics> {
  const [{ pool, job }, { recording, runs }] = [context, await recordedRuns(context, path)];
  const [followed, warnings] = [[] as Followed[], [...recording.warnings]];
  for (const [at, run] of runs.entries()) {
    const { targets, warnings: doubts } = await targetsOf(recording, run, pool, job);
    const tell = (done: number): void =>
      job.progress('Scoring difficulty', (at + done) / runs.length);
    followed.push(await follow(run, targets, job, tell));
    warnings.push(...doubts, ...caveats(recording, followed[at]));
  }
  const scores = meansOf(followed, ['el2n', 'forgetting', 'aum']);
  const epochs = [...new Set(runs.flatMap((run) => run.epochs))].sort((a, b) => a - b);
  const curve = (name: 'accuracy' | 'meanLosses'): Float32Array =>
    meanOverRuns(
      runs.map((run, at) =>
        epochs.map((epoch) => followed[at][name][run.epochs.indexOf(epoch)] ?? NaN),
      ),
    );
  return {
    ...scores,
    cartography: meansOf(followed, cartographyMeasures),
    accuracy: curve('accuracy'),
    el2nEpoch: followed[0].el2nEpoch,
    recorded: {
      epochs,
      meanLosses: recording.hasPredictions ? undefined : curve('meanLosses'),
      warnings: [...new Set(warnings), ...gapWarnings(recording.name, pool, scores.aum)],
    },
  };
}

export async function recordedDynamics(context: Context, path: string): Promise<TrainingDynamics> {
  const key: SignalKey = {
    name: 'recorded-dynamics',
    uses: ['labels'],
    parameters: [(await openRecording(context, path)).key, context.pool.target.classNames],
    memoryOnly: true,
  };
  return remember(context, key, () => measure(context, path));
}
