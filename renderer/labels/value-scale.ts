/** The colours of a number. They go by its rank, so skew and a few wild values waste none of them. */
import { SCORE_COLOURS, UNLABELLED_COLOUR, type Rgb } from '../ui/colours.ts';

const MOST_SAMPLED = 20_000;
/** A value that many rows share, such as zero, counts for at most this share of the other rows. */
const MOST_TIED = 1 / 8;

export interface ValueScale {
  colourOf(value: number): Rgb;
  /** The value that lies this share of the way along the colours. NaN where no row has one. */
  valueAt(share: number): number;
  /** The value that this share of the rows lie below. */
  quantile(share: number): number;
}

/** The first position whose value passes, in a list where those that pass come last. */
function firstWhere(sorted: ArrayLike<number>, passes: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The known values in order: of many, an even sample, with the least and the greatest. */
export function sortedSample(numbers: Float64Array): Float64Array {
  const known = numbers.filter((value) => !Number.isNaN(value));
  if (known.length <= MOST_SAMPLED) return known.sort();
  const step = known.length / MOST_SAMPLED;
  const sample = new Float64Array(MOST_SAMPLED).map((_, at) => known[Math.floor(at * step)]).sort();
  for (const value of known) {
    if (value < sample[0]) sample[0] = value;
    if (value > sample[MOST_SAMPLED - 1]) sample[MOST_SAMPLED - 1] = value;
  }
  return sample;
}

export function quantileOf(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))] ?? NaN;
}

function withFewerTies(sorted: Float64Array): Float64Array {
  let [run, longest] = [0, 0];
  const repeats = sorted.map((value, at) => (run = value === sorted[at - 1] ? run + 1 : 1));
  for (const count of repeats) longest = Math.max(longest, count);
  const most = Math.max(1, MOST_TIED * (sorted.length - longest));
  return sorted.filter((_, at) => repeats[at] <= most);
}

export function valueScale(numbers: Float64Array): ValueScale {
  const sorted = sortedSample(numbers);
  const [spread, steps] = [withFewerTies(sorted), SCORE_COLOURS.length - 1];
  const edges = Float64Array.from(SCORE_COLOURS, (_, step) => quantileOf(spread, step / steps));
  // A value that many rows share spans several steps, and takes the middle one.
  const colours = Array.from(edges, (edge, last) => {
    const first = edges.indexOf(edge);
    return SCORE_COLOURS[first < 0 ? last : (first + last) >> 1];
  });
  return {
    valueAt: (share) => quantileOf(spread, share),
    quantile: (share) => quantileOf(sorted, share),
    colourOf(value) {
      if (Number.isNaN(value)) return UNLABELLED_COLOUR;
      const next = firstWhere(edges, (edge) => edge > value);
      return value === edges[next - 1] ? colours[next - 1] : SCORE_COLOURS[Math.min(next, steps)];
    },
  };
}
