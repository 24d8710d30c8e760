/** A recorded run in a pool's rows and classes, whatever has been edited since it was recorded. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Pool } from '../../features/pool.ts';
import { tableRows } from '../../features/table-rows.ts';
import type { Context } from '../signal.ts';
import { Prediction } from './prediction.ts';
import { openRecording, type MatchedRun, type Recording } from './recording.ts';
import { eachLogged, isSound } from './run.ts';

/** A class has been renamed once this share of its rows has one other label. */
const RENAMED_SHARE = 0.9;

export interface PoolRun {
  /** As the recording numbers them. */
  epochs: number[];
  /** By the pool's class: whether the model has an output for it. */
  hasOutput: boolean[];
  /** By pool row: the class that the dataset's files give it, before any edit; else -1. */
  given: Int32Array;
  /** By pool row: the class that the model was trained towards, as in `Prediction`; else -1. */
  trainedOn: Int32Array;
  /** By pool row: 1 if any epoch has it. */
  isLogged: Uint8Array;
  /** Visits each pool row that the epoch has, once, in no order. */
  scan(
    epochAt: number,
    job: Job,
    visit: (row: number, prediction: Prediction) => void,
  ): Promise<void>;
  /** One pool row's prediction, which is its own to keep; undefined if the epoch lacks it. */
  lookUp(epochAt: number, row: number): Promise<Prediction | undefined>;
}

/** For the name of each class in the dataset's files or in the pool, the pool's class. */
function poolClasses(
  { labels: source }: Dataset,
  { sourceRows, target }: Pool,
): Map<string, number> {
  const classOf = new Map(target.classNames.map((name, label) => [name, label]));
  const [sizes, moves] = [new Int32Array(source.classNames.length), new Map<number, number>()];
  const [same, width] = [source.classNames.map((name) => classOf.get(name)), classOf.size];
  target.labels.forEach((label, row) => {
    const given = source.ofRow[sourceRows[row]];
    if (given === UNLABELLED || label === UNLABELLED) return;
    sizes[given]++;
    if (same[given] !== label)
      moves.set(given * width + label, (moves.get(given * width + label) ?? 0) + 1);
  });
  for (const [move, count] of moves) {
    const given = Math.floor(move / width);
    if (count >= RENAMED_SHARE * sizes[given]) classOf.set(source.classNames[given], move % width);
  }
  return classOf;
}

function poolRun(
  run: MatchedRun,
  dataset: Dataset,
  pool: Pool,
  classes: Map<string, number>,
): PoolRun {
  const { classNames } = pool.target;
  const ownRows = tableRows({ file: run.name, rowCount: run.rowCount }, dataset)(pool);
  const poolRows = new Int32Array(run.rowCount).fill(-1);
  ownRows.forEach((own, row) => (poolRows[own] = row));
  const classOf = Int32Array.from(
    run.classOfOutput,
    (name, output) => classes.get(name ?? '') ?? classNames.length + output,
  );
  const predicted = new Set(classOf);
  const ofSource = dataset.labels.classNames.map((name) => classes.get(name) ?? -1);
  const given = pool.sourceRows.map((row) => ofSource[dataset.labels.ofRow[row]] ?? -1);
  return {
    epochs: run.epochs.map(({ epoch }) => epoch),
    hasOutput: classNames.map((_, label) => predicted.has(label)),
    given,
    trainedOn: run.labels ? ownRows.map((own) => classOf[run.labels?.[own] ?? -1] ?? -1) : given,
    isLogged: Uint8Array.from(ownRows, (own) => run.isLogged[own]),
    scan(epochAt, job, visit) {
      const prediction = new Prediction(classOf);
      return eachLogged(
        run,
        run.epochs[epochAt],
        (own, block, at) => poolRows[own] >= 0 && visit(poolRows[own], prediction.read(block, at)),
        job,
      );
    },
    async lookUp(epochAt, row) {
      const block = await run.epochs[epochAt].blockOf(ownRows[row]);
      const isKnown = block && block.rows.length > 0 && isSound(block, 0);
      return isKnown ? new Prediction(classOf).read(block, 0) : undefined;
    },
  };
}

/** The recording at `path`, with each of its runs in the rows and classes of the context's pool. */
export async function recordedRuns(
  context: Pick<Context, 'dataset' | 'pool' | 'job'>,
  path: string,
): Promise<{ recording: Recording; runs: PoolRun[] }> {
  const [{ dataset, pool }, recording] = [context, await openRecording(context, path)];
  const classes = poolClasses(dataset, pool);
  return { recording, runs: recording.runs.map((run) => poolRun(run, dataset, pool, classes)) };
}
