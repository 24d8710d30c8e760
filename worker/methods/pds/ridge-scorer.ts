import { InputError } from '../../../protocol/errors.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { counted } from '../../../protocol/words.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { addRows, emptySums, solveRidge } from '../../models/ridge.ts';
import type { Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { rankAgreement } from './scores.ts';

const FEWEST_SCORED = 20;
const MOST_FITTED = 50_000;
const HELD_OUT_SHARE = 0.1;
const FEWEST_HELD_OUT = 8;
const MOST_HELD_OUT = 1000;
/** Per fitted row. The held-out rows choose among them. */
const PENALTIES = [1, 0.1, 0.01, 0.001];
const LEAST_CORRELATION = 0.2;

interface Regression {
  features: Matrix;
  scores: Float32Array;
  fitted: Int32Array;
  heldOut: Int32Array;
}

const regress = defineTask(
  import.meta.url,
  'regress',
  async ({ features, scores, fitted, heldOut }: Regression, { device, job }) => {
    const width = features.columns + 1;
    const examples = { features, labels: new Int32Array(features.rows), classCount: 1 };
    const sums = emptySums(examples);
    await addRows(device, examples, sums, fitted);
    // The scores take the place of the one class's indicator.
    const side = sums.subarray(width * width).fill(0);
    for (const row of fitted) {
      rowOf(features, row).forEach((value, at) => (side[at] += value * scores[row]));
      side[width - 1] += scores[row];
    }
    const predict = (weights: Float64Array, rows: Int32Array): Float64Array =>
      Float64Array.from(rows, (row) => {
        job.throwIfCancelled();
        return rowOf(features, row).reduce(
          (sum, x, at) => sum + x * weights[at],
          weights[width - 1],
        );
      });
    const solved = Float64Array.from(heldOut, (row) => scores[row]);
    const [{ weights, correlation }] = PENALTIES.map((penalty) => {
      const weights = solveRidge(examples, sums, penalty * fitted.length);
      return { weights, correlation: rankAgreement(solved, predict(weights, heldOut)) };
    }).sort((a, b) => b.correlation - a.correlation);
    return { predicted: predict(weights, positions(features.rows)), correlation };
  },
);

/** Fills in the scores that are NaN, by ridge regression from the features of the other rows. */
export async function completed(
  context: Context,
  scores: Float32Array,
  origin: string,
): Promise<{ scores: Float32Array; diagnostics: Diagnostic[]; warnings: string[] }> {
  const known = positions(scores.length).filter((row) => !Number.isNaN(scores[row]));
  if (known.length === scores.length) return { scores, diagnostics: [], warnings: [] };
  if (known.length < FEWEST_SCORED) {
    throw new InputError(
      `${origin}: only ${counted(known.length, 'training row has', 'training rows have')} a score. PDS needs ${FEWEST_SCORED} to predict the others from.`,
    );
  }
  new Random(seedFor(context.seed, 'pds', 'scorer')).shuffle(known);
  const share = Math.round(HELD_OUT_SHARE * known.length);
  const held = Math.max(FEWEST_HELD_OUT, Math.min(MOST_HELD_OUT, share));
  const [heldOut, fitted] = [known.slice(0, held), known.slice(held, held + MOST_FITTED)];
  const regression = { features: await workingFeatures(context), scores, fitted, heldOut };
  const { predicted, correlation } = await context.compute.run(regress, regression, context.job);

  const spearman = correlation.toFixed(2);
  const doubt = correlation < LEAST_CORRELATION ? ', so those scores are mostly chance' : '';
  const scatter: Diagnostic = {
    type: 'scatter',
    title: `The scorer on held-out rows (Spearman ${spearman})`,
    xLabel: 'Solved score',
    yLabel: 'Predicted score',
    x: Array.from(heldOut, (row) => scores[row]),
    y: Array.from(heldOut, (row) => predicted[row]),
  };
  return {
    scores: scores.map((score, row) => (Number.isNaN(score) ? predicted[row] : score)),
    diagnostics: [scatter],
    warnings: [
      `${counted(scores.length - known.length, 'row was', 'rows were')} scored by ridge regression on the features. Its rank correlation on held-out rows is ${spearman}${doubt}.`,
    ],
  };
}
