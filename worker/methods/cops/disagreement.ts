import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { softmax } from '../../models/softmax.ts';

/** Tr((diag(p) - p pᵀ) Σ), which is the mean of sᵀ Σ s over labels drawn from the mean softmax p. */
function expectedVariance(logitsByModel: ArrayLike<number>[]): number {
  const [models, classes] = [logitsByModel.length, logitsByModel[0].length];
  // Plain arrays, which at this size are made several times faster than typed ones.
  const [centre, chances, shares] = [0, 0, 0].map(() => new Array<number>(classes).fill(0));
  for (const logits of logitsByModel) {
    let [largest, total] = [-Infinity, 0];
    for (let at = 0; at < classes; at++) if (logits[at] > largest) largest = logits[at];
    for (let at = 0; at < classes; at++) total += shares[at] = Math.exp(logits[at] - largest);
    for (let at = 0; at < classes; at++) {
      chances[at] += shares[at] / (total * models);
      centre[at] += logits[at] / models;
    }
  }
  let variance = 0;
  for (const logits of logitsByModel) {
    let mean = 0;
    for (let at = 0; at < classes; at++) mean += chances[at] * (logits[at] - centre[at]);
    for (let at = 0; at < classes; at++)
      variance += chances[at] * (logits[at] - centre[at] - mean) ** 2;
  }
  return variance / (models - 1);
}

/**
 * √(sᵀ Σ s) for one row: Σ is the covariance of its logits over the probe models, and s is its
 * one-hot label minus their mean softmax. With no label, sᵀ Σ s is averaged over the likely ones.
 * It is 0 with fewer than two models. Each model's softmax may be given, where it is known.
 */
export function uncertaintyOf(
  logitsByModel: ArrayLike<number>[],
  label: number,
  probabilitiesByModel?: ArrayLike<number>[],
): number {
  const models = logitsByModel.length;
  if (models < 2) return 0;
  if (label === UNLABELLED) return Math.sqrt(expectedVariance(logitsByModel));
  const error = new Float64Array(logitsByModel[0].length);
  error[label] = 1;
  for (const probabilities of probabilitiesByModel ?? logitsByModel.map(softmax)) {
    for (let at = 0; at < error.length; at++) error[at] -= probabilities[at] / models;
  }
  const alongError = logitsByModel.map((logits) => {
    let sum = 0;
    for (let at = 0; at < error.length; at++) sum += error[at] * logits[at];
    return sum;
  });
  const mean = alongError.reduce((sum, each) => sum + each) / models;
  return Math.sqrt(alongError.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (models - 1));
}
