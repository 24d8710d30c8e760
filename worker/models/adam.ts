import { tensor, type Device, type Program, type Tensor } from '../compute/device.ts';
import type { Value } from '../compute/graph.ts';

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;

export type Moments = 'mean' | 'square';

export interface Variant {
  squareDecay?: number;
  /** What the second moment follows. Weights whose squares are averaged share a step size. */
  squaresOf?(gradient: Value): Value;
}

type Stepped = Record<'weights' | Moments, Value>;

/**
 * `count` of Adam's updates inside one graph, which must output the moments and be run by `Adam`.
 * A gradient may be a sum over the batch, since Adam does not see its scale.
 */
export function adamUpdates(
  weights: Value,
  count: number,
  gradientAt: (weights: Value, step: number) => Value,
  { squareDecay = SQUARE_DECAY, squaresOf = (gradient) => gradient.mul(gradient) }: Variant = {},
): Stepped {
  const { graph } = weights;
  let [mean, square] = [graph.input('mean'), graph.input('square')];
  const given = graph.input('rates');
  const rates = count > 1 ? given.split(Array<number>(count).fill(1)) : [given];
  for (const [step, rate] of rates.entries()) {
    // The addend keeps an idle weight's moments from decaying into denormal numbers, which are slow.
    const gradient = gradientAt(weights, step).add(1e-15);
    // The moments leave out their factors (1 - decay), which `Adam` folds into the rate.
    mean = mean.mul(MEAN_DECAY).add(gradient);
    square = square.mul(squareDecay).add(squaresOf(gradient));
    weights = weights.sub(mean.div(square.map('Sqrt').add(1e-6)).mul(rate));
  }
  return { weights, mean, square };
}

export function adamUpdate(weights: Value, gradient: Value, variant?: Variant): Stepped {
  return adamUpdates(weights, 1, () => gradient, variant);
}

/** Carries the moments of one tensor of weights from step to step. */
export class Adam {
  private readonly device: Device;
  private readonly squareDecay: number;
  private moments: Record<Moments, Tensor>;
  private steps = 0;

  /** `squareDecay` must be that of the program's `adamUpdate`. */
  constructor(device: Device, weights: Tensor, squareDecay = SQUARE_DECAY) {
    this.device = device;
    this.squareDecay = squareDecay;
    const zeros = tensor(new Float32Array(weights.data.length), ...weights.shape);
    this.moments = { mean: zeros, square: zeros };
  }

  /** Takes a learning rate for each of the program's updates. */
  async step<Output extends string>(
    program: Program<Output | Moments>,
    inputs: Record<string, Tensor>,
    ...learningRates: number[]
  ): Promise<Record<Output, Tensor>> {
    const rates = tensor(new Float32Array(learningRates.length), learningRates.length);
    for (const [at, rate] of learningRates.entries()) {
      this.steps++;
      const meanFactor = (1 - MEAN_DECAY) / (1 - MEAN_DECAY ** this.steps);
      const squareFactor = (1 - this.squareDecay) / (1 - this.squareDecay ** this.steps);
      rates.data[at] = (rate * meanFactor) / Math.sqrt(squareFactor);
    }
    const outputs = await this.device.run(program, { ...inputs, ...this.moments, rates });
    this.moments = { mean: outputs.mean, square: outputs.square };
    return outputs;
  }
}
