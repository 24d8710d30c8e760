import { predictedClasses } from '../../models/learner.ts';
import { softmaxInto } from '../../models/softmax.ts';

/** How the two views of some rows compare. */
export interface Agreement {
  /** The weak view's likeliest class, and its probability. */
  labels: Int32Array;
  confidences: Float32Array;
  /** The strong view's cross-entropy against the target that the weak view sets. */
  losses: Float32Array;
  /** Row after row, each loss's derivative by the strong view's logits. */
  errors: Float32Array;
}

/** Raises the shares to 1 / temperature, in place. At 0 the likeliest class, `best`, takes all. */
function sharpen(shares: Float64Array, best: number, temperature: number): void {
  const [top, power] = [shares[best], 1 / temperature];
  if (temperature === 0) {
    shares.fill(0)[best] = 1;
    return;
  }
  let total = 0;
  for (let at = 0; at < shares.length; at++) {
    const ratio = shares[at] / top;
    total += shares[at] = power === 2 ? ratio * ratio : ratio ** power;
  }
  for (let at = 0; at < shares.length; at++) shares[at] /= total;
}

/** From the two views' logits. A temperature of 0 makes the targets hard. */
export function agreementOf(
  weak: Float32Array,
  strong: Float32Array,
  classCount: number,
  temperature: number,
): Agreement {
  const labels = predictedClasses(weak, classCount);
  const [confidences, losses] = [new Float32Array(labels.length), new Float32Array(labels.length)];
  const errors = new Float32Array(strong.length);
  const [target, predicted] = [new Float64Array(classCount), new Float64Array(classCount)];
  for (let row = 0, start = 0; row < labels.length; row++, start += classCount) {
    softmaxInto(target, weak, start);
    confidences[row] = target[labels[row]];
    sharpen(target, labels[row], temperature);
    const logDivisor = softmaxInto(predicted, strong, start);
    let loss = 0;
    for (let at = 0; at < classCount; at++) {
      loss += target[at] * (logDivisor - strong[start + at]);
      errors[start + at] = predicted[at] - target[at];
    }
    losses[row] = loss;
  }
  return { labels, confidences, losses, errors };
}

/** The gradient, by the strong logits, of the mean loss of the rows under the ceiling. */
export function keptGradient({ losses, errors }: Agreement, ceiling: number): Float32Array {
  const kept = losses.filter((loss) => loss <= ceiling).length;
  const classCount = errors.length / losses.length;
  const gradient = new Float32Array(errors.length);
  losses.forEach((loss, row) => {
    if (loss > ceiling) return;
    for (let at = row * classCount; at < (row + 1) * classCount; at++)
      gradient[at] = errors[at] / kept;
  });
  return gradient;
}
