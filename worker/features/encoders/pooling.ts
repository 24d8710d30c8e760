/** Sentence Transformers' modes with their flags, in the order in which it joins their vectors. */
export const poolingFlags = {
  cls: 'pooling_mode_cls_token',
  max: 'pooling_mode_max_tokens',
  mean: 'pooling_mode_mean_tokens',
  mean_sqrt_len_tokens: 'pooling_mode_mean_sqrt_len_tokens',
  weightedmean: 'pooling_mode_weightedmean_tokens',
  lasttoken: 'pooling_mode_lasttoken',
} as const;

export type PoolingMode = keyof typeof poolingFlags;

type Reduction = (values: number[]) => number;

const sum: Reduction = (values) => values.reduce((total, value) => total + value, 0);

const reductions: Record<PoolingMode, Reduction> = {
  cls: (values) => values[0],
  max: (values) => Math.max(...values),
  mean: (values) => sum(values) / values.length,
  mean_sqrt_len_tokens: (values) => sum(values) / Math.sqrt(values.length),
  weightedmean: (values) =>
    sum(values.map((value, at) => value * (at + 1))) / ((values.length * (values.length + 1)) / 2),
  lasttoken: (values) => values[values.length - 1],
};

/** One vector from `tokens`, which holds a row of `width` for each token and no padding. */
export function poolTokens(
  tokens: Float32Array,
  width: number,
  modes: PoolingMode[],
): Float32Array {
  const pooled = new Float32Array(width * modes.length);
  const values = new Array<number>(tokens.length / width).fill(0);
  for (let column = 0; column < width; column++) {
    for (let at = 0; at < values.length; at++) values[at] = tokens[at * width + column];
    modes.forEach((mode, at) => (pooled[at * width + column] = reductions[mode](values)));
  }
  return pooled;
}

/** A copy of length 1. A zero vector stays zero. */
export function unitVector(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((total, value) => total + value * value, 0));
  return vector.map((value) => (length === 0 ? 0 : value / length));
}
