/** What one prediction says of a row, from which every difficulty score is made. */
import type { Prediction } from './prediction.ts';

/** A smaller loss is rounding, and would give an endless margin. */
const LEAST_LOSS = 1e-7;

/** The log-probability of `label`. A loss alone is taken as the cross-entropy. */
export function logConfidence(prediction: Prediction, label: number): number {
  if (prediction.count === 0) return -Math.max(LEAST_LOSS, prediction.loss);
  return prediction.logProbOf(label);
}

/** The label's logit minus the largest other. For a loss alone, one class takes all the rest. */
export function marginOf(prediction: Prediction, label: number): number {
  const own = logConfidence(prediction, label);
  if (prediction.count === 0) return own - Math.log(-Math.expm1(own));
  const rival = prediction.rivalPlace(label);
  if (rival >= 0) return own - prediction.logProbs[rival];
  return own - Math.max(prediction.unlistedLogProb, Math.log(LEAST_LOSS));
}

/** The length of (softmax - one-hot). Classes that a top-k recording left out count as equal. */
export function errorNorm(prediction: Prediction, label: number): number {
  const own = logConfidence(prediction, label);
  if (prediction.count === 0) return -Math.SQRT2 * Math.expm1(own);
  const { count, classes, logProbs, unlisted, unlistedLogProb } = prediction;
  let [squares, others] = [Math.expm1(own) ** 2, unlisted - 1];
  for (let place = 0; place < count; place++) {
    if (classes[place] === label) others++;
    else squares += Math.exp(2 * logProbs[place]);
  }
  return Math.sqrt(squares + Math.max(0, others) * Math.exp(2 * unlistedLogProb));
}
