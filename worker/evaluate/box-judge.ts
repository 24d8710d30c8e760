/** The proxy for detection. It judges the boxes that a subset holds, and finds none itself. */
import type { LabelSets } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { toShared } from '../compute/matrix.ts';
import { joinRows, positions, rowsWhere } from '../compute/order.ts';
import { boxClasses } from '../dataset/boxes/box-classes.ts';
import { countNames } from '../dataset/label-values.ts';
import type { Objects } from '../features/features.ts';
import { objectPool, objectRanges } from '../features/objects/pool.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import { targetAt } from '../features/target.ts';
import { learners, trainAndClassify } from '../models/learner.ts';
import type { Metrics } from '../models/metrics.ts';
import type { Context } from '../signals/signal.ts';
import { workingExamples, workingFeatures } from '../signals/working-features.ts';
import { accuracies } from './accuracy.ts';
import { coverageJudge, probesOf } from './coverage.ts';
import { finite, jackknifeErrors, withoutEachGroup } from './jackknife.ts';
import type { LabelJudgeMaker, LabelJudgeOptions } from './judge.ts';

/** Rows of the training boxes, with the class of every one of those. */
interface KeptBoxes {
  rows: Int32Array;
  labels: Int32Array;
  weights: Float32Array | undefined;
}

/** Measures kept boxes on each of the parts of the held-out boxes that it was made for. */
type BoxJudge = (kept: KeptBoxes, seed: number) => Promise<Metrics[]>;

async function classifying(
  context: Context,
  heldOut: Pool,
  parts: Int32Array[],
  learner: LabelJudgeOptions['learner'],
): Promise<BoxJudge> {
  const examples = await workingExamples(context);
  const queries = await workingFeatures(context, heldOut);
  const truths = parts.map((rows) => rows.length > 0 && targetAt(heldOut.target, rows));
  return async ({ labels, ...kept }, seed) => {
    const training = { ...learners[learner], examples: { ...examples, labels }, ...kept };
    const predicted =
      kept.rows.length > 0
        ? await context.compute.run(trainAndClassify, { ...training, seed, queries }, context.job)
        : new Int32Array(heldOut.size).fill(-1);
    return truths.map((truth, at) => {
      const guesses = parts[at].map((row) => predicted[row]);
      const own = truth ? accuracies(truth, guesses) : {};
      const { balanced = NaN, accuracy = NaN, worstClass = NaN } = own;
      return { boxBalanced: balanced, boxAccuracy: accuracy, boxWorstClass: worstClass };
    });
  };
}

/** With one class there is nothing to tell apart, but the kept boxes may still miss some looks. */
async function covering(context: Context, heldOut: Pool, parts: Int32Array[]): Promise<BoxJudge> {
  const probes = new Set(probesOf(heldOut));
  const probed = parts.map((rows) => rowsWhere(rows, (row) => probes.has(row)));
  const judge = await coverageJudge(context, heldOut, probed);
  return async ({ rows }, seed) => {
    const { slices = [] } = rows.length > 0 ? await judge({ rows }, seed) : {};
    return parts.map((_, at) => ({ boxCoverage: slices[at] ?? 0 }));
  };
}

/** Gives the rows of `boxes` that lie in some rows of `pictures`. */
function boxFinder(
  objects: Objects,
  pictures: Pool,
  boxes: Pool,
): (rows: Int32Array) => Int32Array {
  const [ranges, all] = [objectRanges(objects, pictures, boxes), positions(boxes.size)];
  return (rows) => joinRows(Array.from(rows, (row) => all.subarray(ranges[row], ranges[row + 1])));
}

export const boxJudge: LabelJudgeMaker = async (context, heldOut, { learner, slices = [] }) => {
  const [{ pool: pictures, dataset }, objects] = [context, context.objects as Objects];
  const [pool, tested] = [pictures, heldOut].map((own) => objectPool(objects, own));
  if (pool.size === 0 || tested.size === 0) {
    throw new InputError(
      `${dataset.sources.name}: the ${pool.size === 0 ? 'training' : 'held-out'} pictures have no box that shows anything, so Winnow's own judge has nothing to measure.`,
    );
  }
  // A picture's boxes are alike, so the jackknife leaves out whole pictures.
  const groups = withoutEachGroup(heldOut.size);
  const parts = [positions(heldOut.size), ...groups, ...slices].map(
    boxFinder(objects, heldOut, tested),
  );
  const [ofBoxes, hasClasses] = [{ ...context, pool }, filledClasses(pool) > 1];
  const judge = await (hasClasses
    ? classifying(ofBoxes, tested, parts, learner)
    : covering(ofBoxes, tested, parts));
  const measures = hasClasses ? ['boxBalanced', 'boxWorstClass'] : ['boxCoverage'];
  const sliceMeasure = hasClasses ? 'boxAccuracy' : 'boxCoverage';
  const boxesIn = boxFinder(objects, pictures, pool);

  return {
    facts: { measures: [...measures, 'boxes'] },
    sliceMeasure,
    async judge({ rows: chosen, weights: ofChosen, target = pictures.target }, seed) {
      const values = target.values as LabelSets;
      const classes = boxClasses(values, objects.boxes, pictures.sourceRows);
      const labels = toShared(pool.sourceRows.map((box) => classes[box]));
      // A step may have dropped some of a picture's boxes.
      const rows = rowsWhere(boxesIn(chosen), (row) => labels[row] >= 0);
      const weightOf = new Map(
        Array.from(ofChosen ?? [], (weight, at) => [pictures.sourceRows[chosen[at]], weight]),
      );
      const weights =
        ofChosen &&
        Float32Array.from(
          rows,
          (row) => weightOf.get(objects.pictureOf[pool.sourceRows[row]]) ?? 1,
        );
      const [whole, ...others] = await judge({ rows, labels, weights }, seed);
      const bySlice = others.splice(groups.length).map((metrics) => metrics[sliceMeasure]);
      const boxes = countNames(values, chosen).reduce((sum, count) => sum + count, 0);
      return {
        values: { ...whole, boxes },
        heldOutErrors: finite(jackknifeErrors(others)),
        ...(slices.length > 0 && { slices: bySlice }),
      };
    },
  };
};
