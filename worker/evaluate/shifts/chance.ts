/** What a random subset does to slices. The kept count of each is then hypergeometric. */

/** A distance has to exceed its mean by this many standard deviations: about one time in 1,000. */
const DEVIATIONS = 4;
/** How often one of a random subset's slices may look as if it had been singled out. */
const FALSE_ALARMS = 0.001;

/** A draw of `kept` rows among `all`. */
export interface Draw {
  all: number;
  kept: number;
}

/** Stirling's series, which is good to five digits from 2 on. */
function logFactorial(n: number): number {
  if (n < 2) return 0;
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n) - 1 / (360 * n ** 3);
}

function logChoose(n: number, k: number): number {
  return k < 0 || k > n ? -Infinity : logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** The chance that the draw has exactly `count` rows of a slice of `size`. */
export function chanceOfCount(count: number, size: number, { all, kept }: Draw): number {
  return Math.exp(
    logChoose(size, count) + logChoose(all - size, kept - count) - logChoose(all, kept),
  );
}

/** Of a slice's kept count. The closed form of its mean absolute deviation is exact. */
function spreadOf(size: number, draw: Draw): { variance: number; deviation: number } {
  const { all, kept } = draw;
  const [share, above] = [size / all, Math.floor((kept * size) / all) + 1];
  return {
    variance: (kept * share * (1 - share) * (all - kept)) / Math.max(1, all - 1),
    deviation: (2 * above * (all - size - kept + above) * chanceOfCount(above, size, draw)) / all,
  };
}

/** Whether any group's kept count is far from chance. The groups may overlap. */
export function isAnySingledOut(sizes: Int32Array, counts: Int32Array, draw: Draw): boolean {
  return sizes.some((size, slice) => {
    if (size === 0 || size === draw.all) return false;
    // A tail holds no more than about one standard deviation's worth of its first term.
    const width = Math.max(1, Math.sqrt(spreadOf(size, draw).variance));
    return chanceOfCount(counts[slice], size, draw) * width < FALSE_ALARMS / sizes.length;
  });
}

/**
 * The total variation distance between the slices' `sizes` and their kept `counts`, beside its mean
 * under chance, which grows with the number of slices. A shift is beyond chance if the distance is,
 * or if one slice is, since one slice among many hardly moves the distance.
 */
export function distanceAgainstChance(
  sizes: Int32Array,
  counts: Int32Array,
  draw: Draw,
): { distance: number; chance: number; isBeyondChance: boolean } {
  const { all, kept } = draw;
  if (kept === 0) return { distance: 0, chance: 0, isBeyondChance: false };
  let [moved, expected, variance, linked] = [0, 0, 0, 0];
  sizes.forEach((size, slice) => {
    if (size === 0 || size === all) return;
    const spread = spreadOf(size, draw);
    const own = Math.max(0, spread.variance - spread.deviation ** 2);
    moved += Math.abs(counts[slice] - (kept * size) / all);
    expected += spread.deviation;
    // What one slice gains the others lose: two slices' moves correlate by the product of their odds.
    const link = (Math.sqrt(own) * size) / (all - size);
    variance += own - link ** 2;
    linked += link;
  });
  // Counts are whole, so one row in the wrong slice, which moves two counts, is never evidence.
  const limit = expected + 2 + DEVIATIONS * Math.sqrt(Math.max(0, variance + linked ** 2));
  return {
    distance: moved / (2 * kept),
    chance: expected / (2 * kept),
    isBeyondChance: moved > limit || isAnySingledOut(sizes, counts, draw),
  };
}
