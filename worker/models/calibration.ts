import { softmaxInto } from './softmax.ts';

/** Before any held-out row is seen: few labels leave a network too sure of itself. */
const USUAL_SHARPNESS = 0.6;
const LOG_SHARPNESS_DEVIATION = 0.7;
const SHARPNESS_RANGE = [0.01, 4];
const PRIOR_WEIGHTS = [0, 0.25, 0.5, 0.75, 1];
/** The log likelihood that a full weight on the classes' shares must gain to be chosen. */
const PRIOR_WEIGHT_COST = 1;
const SEARCH_STEPS = 12;

/** What a model made of rows that it did not learn from. */
export interface HeldOutFold {
  /** Row after row. */
  logits: Float32Array;
  labels: Int32Array;
  /** How many rows of each class the model did learn from. */
  counts: Int32Array;
}

/** Calibrated logits are sharpness × logits + priorWeight × `logShares`. */
export interface Calibration {
  sharpness: number;
  priorWeight: number;
  /** The summed cross-entropy of the held-out rows at its best, by which models can be compared. */
  loss: number;
}

/** Up to a constant, the log of each class's share, with one row added to each. */
export function logShares(counts: Int32Array): Float64Array {
  return Float64Array.from(counts, (count) => Math.log(count + 1));
}

type RowLoss = (probabilities: Float64Array, label: number, isKnown: boolean) => number;

const crossEntropy: RowLoss = (probabilities, label, isKnown) =>
  isKnown ? -Math.log(probabilities[label] + 1e-9) : 0;

/** The log loss of the claim "the likeliest class is right", which is the figure that is shown. */
const topLabelLoss: RowLoss = (probabilities, label) => {
  let top = 0;
  for (let at = 1; at < probabilities.length; at++)
    if (probabilities[at] > probabilities[top]) top = at;
  return -Math.log((top === label ? probabilities[top] : 1 - probabilities[top]) + 1e-9);
};

function totalLoss(
  folds: HeldOutFold[],
  calibration: Omit<Calibration, 'loss'>,
  lossOf: RowLoss,
): number {
  const { sharpness, priorWeight } = calibration;
  let total = (Math.log(sharpness / USUAL_SHARPNESS) / LOG_SHARPNESS_DEVIATION) ** 2 / 2;
  for (const { logits, labels, counts } of folds) {
    const [shares, own] = [logShares(counts), new Float64Array(counts.length)];
    labels.forEach((label, row) => {
      for (let at = 0; at < own.length; at++)
        own[at] = sharpness * logits[row * own.length + at] + priorWeight * shares[at];
      softmaxInto(own, own, 0);
      total += lossOf(own, label, counts[label] > 0);
    });
  }
  return total + PRIOR_WEIGHT_COST * priorWeight;
}

/** A golden-section search of the sharpness, on a log scale. */
function sharpest(folds: HeldOutFold[], priorWeight: number, lossOf: RowLoss): Calibration {
  const probe = (at: number): { at: number; loss: number } => {
    return { at, loss: totalLoss(folds, { sharpness: Math.exp(at), priorWeight }, lossOf) };
  };
  const golden = (Math.sqrt(5) - 1) / 2;
  let [near, far] = SHARPNESS_RANGE.map(Math.log);
  let best = probe(far + golden * (near - far));
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const other = probe(near + golden * (far - near));
    if (other.loss < best.loss) [near, best] = [best.at, other];
    else [near, far] = [other.at, near];
  }
  return { sharpness: Math.exp(best.at), priorWeight, loss: best.loss };
}

/**
 * Temperature scaling, as in "On Calibration of Modern Neural Networks", with two changes. Softened
 * logits forget how common each class is, so the classes' shares are added back. And the
 * temperature is fitted to whether the likeliest class is right, so that a row of a class that the
 * model never saw counts as one mistake: that is what an undiscovered class does to a guess.
 */
export function calibrate(folds: HeldOutFold[]): Calibration {
  if (folds.length === 0) return { sharpness: USUAL_SHARPNESS, priorWeight: 0, loss: 0 };
  const [{ priorWeight, loss }] = PRIOR_WEIGHTS.map((own) =>
    sharpest(folds, own, crossEntropy),
  ).sort((a, b) => a.loss - b.loss);
  return { sharpness: sharpest(folds, priorWeight, topLabelLoss).sharpness, priorWeight, loss };
}
