import { createMemory, kernelsOf, type Kernel } from './kernels/kernel.ts';

/** Makes `firsts.length` values out of `inputs`, each a weighted sum of `taps` in a row. */
export interface Filter {
  inputs: number;
  taps: number;
  firsts: number[];
  weights: number[];
}

/** Resamples a stretch, given in shares of the inputs, by a tent that reaches `softness` outputs. */
export function tentFilter(
  inputs: number,
  [start, length]: [number, number],
  outputs: number,
  softness: number,
): Filter {
  const step = (length * inputs) / outputs;
  const radius = Math.max(1, softness * step);
  const taps = Math.min(inputs, Math.ceil(2 * radius));
  const [firsts, weights]: number[][] = [[], []];
  for (let to = 0; to < outputs; to++) {
    const centre = Math.min(inputs - 1, Math.max(0, start * inputs + (to + 0.5) * step - 0.5));
    const first = Math.min(inputs - taps, Math.max(0, Math.floor(centre - radius) + 1));
    let total = 0;
    for (let at = first; at < first + taps; at++)
      total += Math.max(0, radius - Math.abs(at - centre));
    for (let at = first; at < first + taps; at++)
      weights.push(Math.max(0, radius - Math.abs(at - centre)) / total);
    firsts.push(first);
  }
  return { inputs, taps, firsts, weights };
}

/** One for the thread, holding nothing between calls. */
let workspace: { sum: Kernel; floats: Float32Array; integers: Int32Array } | undefined;

/** Filters a plane of `down.inputs` lines of `across.inputs` values, along both sides. */
export function filterPlane(values: Float32Array, down: Filter, across: Filter): Float32Array {
  const [width, height] = [across.firsts.length, down.firsts.length];
  const halfway = values.length;
  const result = halfway + (across.inputs + 3) * height;
  const filterAt = result + (height + 3) * width;
  const cells = filterAt + width + height + down.weights.length + across.weights.length;
  if (!workspace || workspace.floats.length < cells) {
    const memory = createMemory(8 * cells, false);
    const [floats, integers] = [new Float32Array(memory.buffer), new Int32Array(memory.buffer)];
    workspace = { sum: kernelsOf('filter-plane', memory).sum, floats, integers };
  }
  const { sum, floats, integers } = workspace;
  floats.set(values);
  for (const [{ firsts, weights, taps }, from, line, to] of [
    [down, 0, across.inputs, halfway],
    [across, halfway, height, result],
  ] as const) {
    const weightsAt = filterAt + firsts.length;
    integers.set(firsts, filterAt);
    floats.set(weights, weightsAt);
    sum(4 * from, 4 * line, 4 * to, 4 * firsts.length, 4 * filterAt, 4 * weightsAt, 4 * taps);
  }
  return floats.slice(result, result + width * height);
}
