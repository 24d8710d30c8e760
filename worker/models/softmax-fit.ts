import { conjugateGradients, innerProduct, moved } from '../compute/conjugate-gradients.ts';
import type { Head, SoftmaxLoss } from './softmax.ts';

const MOST_STEPS = 50;
const SHORTEST_STEP = 1e-4;
/** The loss comes from float32 arithmetic, so near the minimum it may rise by this much. */
const ROUNDING = 1e-6;

/** H⁻¹ × side, for the loss's Hessian H at `head`. `onPass` is called before each pass over the rows. */
export function solveCurvature(
  loss: SoftmaxLoss,
  head: Head,
  side: Head,
  tolerance: number,
  onPass: () => void,
): Promise<Head> {
  const times = (direction: Head): Promise<Head> => {
    onPass();
    return loss.curvature(head, direction);
  };
  return conjugateGradients(times, side, tolerance);
}

/** Truncated Newton steps from `start`, until the gradient is shorter than `tolerance`. */
export async function fitHead(
  loss: SoftmaxLoss,
  start: Head,
  tolerance: number,
  onProgress: (fraction: number) => void,
): Promise<Head> {
  let [head, here, done] = [start, await loss.at(start), 0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const steepness = Math.sqrt(innerProduct(here.gradient, here.gradient));
    if (steepness <= tolerance) break;
    done = Math.max(done, Math.log(steepness) / Math.log(tolerance));
    const looseness = Math.max(Math.min(0.3, Math.sqrt(steepness)), tolerance / steepness / 2);
    const uphill = await solveCurvature(loss, head, here.gradient, looseness, () =>
      onProgress(done),
    );

    let length = 1;
    let there = await loss.at(moved(head, -length, uphill));
    while (!(there.loss < here.loss + ROUNDING)) {
      length /= 2;
      if (length < SHORTEST_STEP) return head;
      there = await loss.at(moved(head, -length, uphill));
    }
    [head, here] = [moved(head, -length, uphill), there];
  }
  return head;
}
