import { rounded } from '../../protocol/words.ts';

/** The shortest decimal between two neighbouring scores that neither could be rounded from. */
function between(inside: number, outside: number): number {
  const [middle, low, high] = [
    (inside + outside) / 2,
    Math.min(inside, outside),
    Math.max(inside, outside),
  ];
  for (let digits = 1; digits < 10; digits++) {
    const bound = rounded(middle, digits);
    if (Math.fround(bound) > low && Math.fround(bound) < high) return bound;
  }
  return middle;
}

/**
 * Short bounds that hold exactly the scores which a brush does. An end that shuts out no score is
 * left open, so that the rule also suits next week's data. Null where the brush holds none.
 */
export function brushBounds(
  values: Float32Array,
  { low, high }: { low: number; high: number },
): [low: number | null, high: number | null] | null {
  let [below, least, most, above] = [-Infinity, Infinity, -Infinity, Infinity];
  for (const value of values) {
    if (value < low) below = Math.max(below, value);
    else if (value > high) above = Math.min(above, value);
    else if (value >= low) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  if (least > most) return null;
  return [
    below === -Infinity ? null : between(least, below),
    above === Infinity ? null : between(most, above),
  ];
}
