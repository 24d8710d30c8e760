import type { RowDynamics } from '../../../protocol/methods/dynamics.ts';
import { meanOverRuns } from '../run-means.ts';
import { remember, type Context, type SignalKey } from '../signal.ts';
import { logConfidence } from './measures.ts';
import { recordedRuns } from './pool-run.ts';
import type { Prediction } from './prediction.ts';
import { openRecording } from './recording.ts';
import { targetsOf } from './targets.ts';

/** Of the pool's classes, the one other than `label` with the most probability in all. */
function rivalOf(predictions: Prediction[], label: number, classCount: number): number | undefined {
  const sums = new Map<number, number>();
  for (const { count, classes, logProbs } of predictions) {
    classes.subarray(0, count).forEach((each, place) => {
      if (each !== label && each < classCount)
        sums.set(each, (sums.get(each) ?? 0) + Math.exp(logProbs[place]));
    });
  }
  return [...sums].sort((a, b) => b[1] - a[1] || a[0] - b[0]).at(0)?.[0];
}

/** One pool row's curves, from one part of each epoch. Null if no epoch has it. */
export async function recordedCurves(
  context: Context,
  path: string,
  row: number,
): Promise<RowDynamics | null> {
  const { pool, job } = context;
  const key: SignalKey = {
    name: 'recorded-targets',
    uses: ['labels'],
    parameters: [(await openRecording(context, path)).key, pool.target.classNames],
    memoryOnly: true,
  };
  const runs = await remember(context, key, async () => {
    const { recording, runs: all } = await recordedRuns(context, path);
    return Promise.all(
      all.map(async (run) => ({ ...run, ...(await targetsOf(recording, run, pool, job)) })),
    );
  });
  const epochs = [...new Set(runs.flatMap((run) => run.epochs))].sort((a, b) => a - b);
  const visits: { label: number; byEpoch: (Prediction | undefined)[] }[] = [];
  for (const run of runs.filter(({ targets }) => targets[row] >= 0)) {
    const byEpoch = new Array<Prediction | undefined>(epochs.length).fill(undefined);
    for (const [at, epoch] of run.epochs.entries()) {
      job.throwIfCancelled();
      byEpoch[epochs.indexOf(epoch)] = await run.lookUp(at, row);
    }
    visits.push({ label: run.targets[row], byEpoch });
  }
  const met = visits.flatMap(({ byEpoch }) => byEpoch.filter((each) => each !== undefined));
  if (met.length === 0) return null;

  const curve = (valueOf: (prediction: Prediction, label: number) => number): number[] => [
    ...meanOverRuns(
      visits.map(({ label, byEpoch }) =>
        byEpoch.map((each) => (each ? valueOf(each, label) : NaN)),
      ),
    ),
  ];
  const rival = rivalOf(met, visits[0].label, pool.target.classNames.length);
  return {
    epochs,
    confidence: curve((each, label) => Math.exp(logConfidence(each, label))),
    rival:
      rival === undefined
        ? null
        : { label: rival, probabilities: curve((each) => Math.exp(each.logProbOf(rival))) },
    losses: met.some(({ loss }) => !Number.isNaN(loss)) ? curve(({ loss }) => loss) : null,
  };
}
