/** Of ascending values. */
export function quantileIn(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** The deviation of a normal distribution with the same quantiles. It is 0 only if all are equal. */
export function deviationIn(sorted: ArrayLike<number>): number {
  const between = (share: number): number =>
    quantileIn(sorted, 1 - share) - quantileIn(sorted, share);
  return between(0.15) / 2.07 || between(0.02) / 4.1 || between(0) / 6;
}
