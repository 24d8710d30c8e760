import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { measures } from '../../protocol/experiment/measures.ts';
import type { LearningCurve } from '../../protocol/methods/labelling.ts';
import { counted } from '../../protocol/words.ts';
import { Job } from '../compute/job.ts';
import { takeRows, type Matrix } from '../compute/matrix.ts';
import { joinRows, positions } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Edited } from '../features/edited.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import { labelledSplit } from '../methods/dash/labelled-split.ts';
import type { Workspace } from '../methods/workspace.ts';
import { trainAndClassify, type Training } from '../models/learner.ts';
import { favouriteSlot, predictOutOfFold, stepsFor } from '../signals/out-of-fold.ts';
import { remember, type Context } from '../signals/signal.ts';
import { workingExamples, workingFeatures } from '../signals/working-features.ts';
import { accuracies } from './accuracy.ts';
import { revealing } from './hidden-labels.ts';
import { valueScore, VALUE_MEASURES } from './value-curve.ts';

const FEWEST_LABELS = 10;
const SHORTEST_STRIDE = 5;
const MOST_STRIDES = 10;
const FOLDS = 4;
const EPOCHS = 20;
/** Training is cut short beyond these, so that a point takes under a second at any size. */
const MOST_ROWS_SEEN = 150_000;
const FOLD_STEPS = { fewest: 100, most: 200 };

/** Pool rows with a label: the source's own, and the curator's in the order in which they came. */
function labelledRows({ whole, overlay }: Edited): { given: Int32Array; added: Int32Array } {
  const turnOf = new Map(overlay.labelOrder.map((row, turn) => [row, turn]));
  const turn = (row: number): number => turnOf.get(whole.sourceRows[row]) ?? -1;
  const rows = positions(whole.size).filter((row) => whole.target.labels[row] !== UNLABELLED);
  return {
    given: rows.filter((row) => turn(row) < 0),
    added: rows.filter((row) => turn(row) >= 0).sort((a, b) => turn(a) - turn(b)),
  };
}

/** The stride only ever doubles, so the counts below those of the last call were all measured. */
export function labelCounts(given: number, added: number): number[] {
  let stride = SHORTEST_STRIDE;
  while (added > MOST_STRIDES * stride) stride *= 2;
  const strides = Array.from({ length: Math.ceil(added / stride) }, (_, at) => given + at * stride);
  return [...strides, given + added].filter((count) => count >= FEWEST_LABELS);
}

function scheduleOf({ seed }: Context, rows: Int32Array): Omit<Training, 'examples' | 'rows'> {
  const epochs = Math.min(EPOCHS, MOST_ROWS_SEEN / rows.length);
  return { hidden: 128, epochs, fewestSteps: 300, seed: seedFor(seed, 'learner') };
}

async function accuracyOn(
  context: Context,
  rows: Int32Array,
  heldOut: Pool,
  queries: Matrix,
): Promise<number> {
  const examples = await workingExamples(context);
  const training = { ...scheduleOf(context, rows), examples, rows, queries };
  const predicted = await context.compute.run(trainAndClassify, training, context.job);
  return (accuracies(heldOut.target, predicted).accuracy ?? NaN) / 100;
}

async function crossValidatedAccuracy(context: Context, rows: Int32Array): Promise<number> {
  const { features, labels, classCount } = await workingExamples(context);
  const own = { features: takeRows(features, rows), labels: rows.map((row) => labels[row]) };
  const { fewest, most } = FOLD_STEPS;
  const steps = Math.max(fewest, Math.min(most, stepsFor(EPOCHS, rows.length)));
  const foldConfig = { folds: FOLDS, steps, seed: context.seed };
  const outOfFold = await predictOutOfFold(context, { ...own, classCount }, foldConfig, '');
  const isRight = (row: number): boolean => favouriteSlot(outOfFold, row) === row * outOfFold.width;
  return positions(rows.length).filter(isRight).length / rows.length;
}

/** Accuracy against the number of labels. A point depends only on the labels up to it. */
export async function learningCurve(
  { edited, services }: Workspace,
  seed: number,
  job: Job,
): Promise<LearningCurve> {
  const { given, added } = labelledRows(edited);
  const order = joinRows([given, added]);
  const { task } = edited.dataset;
  if (task === 'detection') return { points: [], basis: 'There is no curve for boxes.' };
  const measure = VALUE_MEASURES[task];
  if (order.length < FEWEST_LABELS || filledClasses(edited.whole) < 2) {
    const varied = measure ? 'which are not all the same' : 'in two classes or more';
    return { points: [], basis: `The curve starts at ${FEWEST_LABELS} labels, ${varied}.` };
  }

  const split = labelledSplit(edited);
  const quiet = new Job(undefined, job.flag);
  const shared = { ...services, pool: edited.whole, targetPool: split?.pool, seed, job: quiet };
  const queries = split && (await workingFeatures(shared, split.pool));
  const counts = labelCounts(given.length, added.length);
  const points: LearningCurve['points'] = [];
  for (const [done, labels] of counts.entries()) {
    job.progress('Measuring accuracy', done / counts.length);
    const rows = order.slice(0, labels).sort();
    const context = { ...shared, pool: revealing(edited.whole, rows) };
    if (filledClasses(context.pool) < 2) continue;
    const accuracy = await remember(
      context,
      { name: 'learning-curve 3', uses: ['labels', 'seed', 'target'] },
      () => {
        if (measure) return valueScore(context, rows, scheduleOf(context, rows), FOLDS);
        return split && queries
          ? accuracyOn(context, rows, split.pool, queries)
          : crossValidatedAccuracy(context, rows);
      },
    );
    if (!Number.isNaN(accuracy)) points.push({ labels, accuracy });
  }
  const { title } = measures[measure ?? 'accuracy'];
  const basis = split
    ? `${title} on ${counted(split.pool.size, 'labelled row')} of your ${split.name} split.`
    : `${title} on your own labels, by ${FOLDS}-fold cross-validation. Rows chosen for their uncertainty are harder than average, so it reads low; a labelled test split gives a fair figure.`;
  return { points, basis, ...(measure && { measure }) };
}
