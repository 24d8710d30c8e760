const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where a function with one peak between `low` and `high` is largest, by golden-section search. */
export function maximise(
  f: (x: number) => number,
  low: number,
  high: number,
  steps: number,
): number {
  let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
  let [atLeft, atRight] = [f(left), f(right)];
  for (let step = 0; step < steps; step++) {
    if (atLeft >= atRight) {
      [high, right, atRight] = [right, left, atLeft];
      atLeft = f((left = high - GOLDEN * (high - low)));
    } else {
      [low, left, atLeft] = [left, right, atRight];
      atRight = f((right = low + GOLDEN * (high - low)));
    }
  }
  return atLeft >= atRight ? left : right;
}
