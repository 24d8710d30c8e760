import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../protocol/errors.ts';
import { listed } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { countClasses } from '../../dataset/classes.ts';
import { narrowed, type Pool } from '../../features/pool.ts';
import { judgeLabels, labelNoise, type LabelNoise } from '../label-noise.ts';
import { blankLogits, favouriteSlot, record, type OutOfFoldLogits } from '../out-of-fold.ts';
import { beatsChance } from '../predictability.ts';
import type { Context } from '../signal.ts';
import { isUndertrained, withoutDoubts } from '../undertrained.ts';
import { FEWEST_WITNESSES, inSampleWarning, SURELY_WRONG } from './in-sample.ts';
import { readProbabilities } from './probabilities.ts';

/** For a class that the file knows nothing of: far below any that it does. */
const IMPOSSIBLE = -80;
/** Probabilities that agree with this share of the labels are tested for having seen them. */
const SUSPECT_AGREEMENT = 0.95;
/** Columns out of order leave whole classes with less than this share of their labels backed. */
const DENIED_SHARE = 0.1;
const BLOCK_ROWS = 8192;

async function outOfFoldLogitsOf(
  { size, target: { labels, classNames } }: Pool,
  classes: number[],
  logitsAt: (row: number) => number[],
  job: Job,
): Promise<OutOfFoldLogits> {
  const outOfFold = blankLogits(size, classNames.length);
  const all = new Float32Array(classNames.length).fill(IMPOSSIBLE);
  for (const { start, end } of spans(size, BLOCK_ROWS)) {
    job.progress('Reading the probabilities', start / size);
    for (let row = start; row < end; row++) {
      logitsAt(row).forEach((logit, at) => (all[classes[at]] = logit));
      record(outOfFold, row, labels[row], all);
    }
    await setImmediate();
  }
  return outOfFold;
}

/** A model that trained on the rows backs even the labels that are plainly wrong. */
async function looksInSample(context: Context, agrees: (row: number) => boolean): Promise<boolean> {
  const rows = positions(context.pool.size);
  const agreeing = rows.filter(agrees).length;
  if (agreeing < SUSPECT_AGREEMENT * rows.length) return false;
  if (agreeing === rows.length) return true;
  const noise = await labelNoise(context);
  const witnesses = rows.filter((row) => noise && noise.wrong[row] > SURELY_WRONG);
  const backed = witnesses.filter(agrees).length;
  return backed >= FEWEST_WITNESSES && backed > witnesses.length / 2;
}

/**
 * Judges the labels by the curator's own probabilities, calibrated as a network's are. The pool
 * that it gives leaves out the rows of classes that the source's training rows do not have.
 */
export async function importLabelNoise(
  context: Context,
  path: string,
): Promise<{ pool: Pool; noise: LabelNoise; warnings: string[] }> {
  const { job, pool: whole, dataset } = context;
  const { classNames } = dataset.labels;
  const { file, models, classes, byName, of } = await readProbabilities(context, path);
  if (models > 1)
    throw new InputError(`${file}: it holds ${models} models. Give one table of rows × classes.`);
  const counts = countClasses(dataset.labels, dataset.trainingRows);
  const known = positions(whole.size).filter((row) => counts[whole.target.labels[row]]?.count > 0);
  const pool = known.length === whole.size ? whole : narrowed(whole, known);
  const { logitsAt, warnings } = of(pool);
  const outOfFold = await outOfFoldLogitsOf(pool, classes, logitsAt, job);
  const order = `in this order: ${listed(classes.map((label) => classNames[label]))}`;
  if (!beatsChance(outOfFold, pool.target.classNames.length)) {
    throw new InputError(
      `${file}: it agrees with the labels no more than chance would. Its rows must be in the dataset's order${byName ? '' : `, and its columns ${order}`}.`,
    );
  }

  const agrees = (row: number): boolean => favouriteSlot(outOfFold, row) === row * outOfFold.width;
  const denied = pool.target.classNames.filter((_, label) => {
    const members = pool.target.members[label];
    return (
      members.length >= FEWEST_WITNESSES &&
      members.filter(agrees).length < DENIED_SHARE * members.length
    );
  });
  if (!byName && denied.length > 1) {
    warnings.push(
      `${file}: it contradicts nearly every row of ${listed(denied)}. Its columns were taken ${order}. Name them if that is wrong.`,
    );
  }
  if (await looksInSample({ ...context, pool }, agrees))
    warnings.push(inSampleWarning(file, 'probabilities'));
  const noise = await judgeLabels(context, pool, outOfFold);
  const isMistaken = await isUndertrained({ ...context, pool }, outOfFold, noise);
  return { pool, noise: isMistaken ? withoutDoubts(noise, file) : noise, warnings };
}
