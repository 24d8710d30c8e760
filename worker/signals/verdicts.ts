import { positions } from '../compute/order.ts';
import type { NoiseModel } from './noise-model.ts';

/** Each array is by row. */
export interface Verdicts {
  /** The chance that the label is wrong. */
  wrong: Float32Array;
  /** The likeliest class other than the label. */
  rival: Int32Array;
  /** The chance that the rival is the true class, if the label is wrong. */
  rivalShare: Float32Array;
}

export function verdictsOf({ outOfFold, posterior }: NoiseModel): Verdicts {
  const { width, classes, lumped } = outOfFold;
  const rows = posterior.length / width;
  const [wrong, rivalShare] = [new Float32Array(rows), new Float32Array(rows)];
  const rival = positions(rows).map((row) => {
    const [own, end] = [row * width, (row + 1) * width];
    const namedEnd = end - Number(lumped > 1);
    let [best, others] = [own + 1, 0];
    for (let slot = own + 1; slot < end; slot++) {
      others += posterior[slot];
      if (slot < namedEnd && posterior[slot] > posterior[best]) best = slot;
    }
    wrong[row] = 1 - posterior[own];
    rivalShare[row] = others > 0 ? posterior[best] / others : 0;
    return classes[best];
  });
  return { wrong, rival, rivalShare };
}
