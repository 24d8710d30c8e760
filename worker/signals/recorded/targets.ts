/** The class that each row's predictions are held against. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Pool } from '../../features/pool.ts';
import type { PoolRun } from './pool-run.ts';
import type { Recording } from './recording.ts';

/** A row that the last epoch dropped is looked for in so many epochs in all. */
const FINAL_EPOCHS = 3;

export interface Targets {
  /** By pool row, a class as in `Prediction`; -1 for a row that cannot be scored. */
  targets: Int32Array;
  warnings: string[];
}

async function finalPredictions(run: PoolRun, rows: number, job: Job): Promise<Int32Array> {
  const predicted = new Int32Array(rows).fill(-1);
  for (const at of [...run.epochs.keys()].slice(-FINAL_EPOCHS)) {
    await run.scan(at, job, (row, prediction) => {
      predicted[row] = prediction.classes[prediction.rivalPlace(-1)];
    });
  }
  return predicted;
}

/**
 * A row's present label; or else, if it has none or the model has no such class, the label that the
 * model was trained with; or else, for an unlabelled row, the class that the model ended up predicting.
 */
export async function targetsOf(
  { name, hasPredictions }: Recording,
  run: PoolRun,
  { size, target: { labels, classNames, members } }: Pool,
  job: Job,
): Promise<Targets> {
  const { hasOutput, given, trainedOn, isLogged } = run;
  const count = (holds: (row: number) => boolean): number =>
    isLogged.reduce((sum, logged, row) => sum + Number(logged === 1 && holds(row)), 0);
  const relabelled = count(
    (row) =>
      labels[row] >= 0 &&
      trainedOn[row] >= 0 &&
      trainedOn[row] !== labels[row] &&
      given[row] !== labels[row] &&
      (!hasPredictions || hasOutput[labels[row]]),
  );
  const changed = `${name}: ${counted(relabelled, 'row has', 'rows have')} been relabelled since its model was trained`;
  if (!hasPredictions) {
    const warnings = relabelled > 0 ? [`${changed}. Their losses are those of the old label.`] : [];
    return { targets: new Int32Array(size), warnings };
  }

  const targets = labels.map((label, row) => (hasOutput[label] ? label : trainedOn[row]));
  const isOpen = (row: number): boolean => targets[row] < 0 && labels[row] === UNLABELLED;
  const guessed = count(isOpen);
  if (guessed > 0) {
    const predicted = await finalPredictions(run, size, job);
    predicted.forEach((label, row) => isOpen(row) && (targets[row] = label));
  }
  const strange = classNames.filter((_, label) => members[label].length > 0 && !hasOutput[label]);
  const warnings = [
    relabelled > 0 &&
      `${changed}. They are scored by the present label, and so may look harder than they are.`,
    strange.length > 0 &&
      `${name}: its model has no class for ${listed(strange)}. Those rows are scored by the label that it was trained with, where that is known.`,
    guessed > 0 &&
      `${name}: ${formatCount(guessed)} of its rows ${guessed === 1 ? 'has' : 'have'} no label, so the class that the model ended up predicting stands in for one.`,
  ];
  return { targets, warnings: warnings.filter((each) => each !== false) };
}
