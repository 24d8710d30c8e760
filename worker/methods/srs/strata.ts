import { countAtMost, groupRows, positions, sumOf } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';

const BISECTIONS = 100;

export interface Stratum {
  /** 0 for losses up to the mean h, and j for those above base^(j-1) h and up to base^j h. */
  level: number;
  rows: Int32Array;
}

export function meanOf(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Every stratum, empty ones too. No loss can lie beyond the last, since none exceeds N h. */
export function strataOf(losses: Float32Array, base: number): Stratum[] {
  const odd = losses.findIndex((loss) => !(loss >= 0 && loss < Infinity));
  if (odd >= 0) throw new Error(`The learner gave a loss of ${losses[odd]}.`);
  const mean = meanOf(losses);
  const top = Math.ceil(Math.log(losses.length) / Math.log(base));
  // Compared with the edges, since a logarithm can misplace a loss that lies on one. They are
  // negated so that such a loss counts as below its edge.
  const edges = Array.from({ length: top }, (_, at) => -mean * base ** (top - 1 - at));
  const levels = Int32Array.from(losses, (loss) => top - countAtMost(edges, -loss));
  return groupRows(positions(losses.length), levels, top + 1).map((rows, level) => ({
    level,
    rows,
  }));
}

/** The strata with rows, merged from the top until each can have a draw: one without biases. */
export function drawable(strata: Stratum[], count: number): Stratum[] {
  const filled = strata.filter(({ rows }) => rows.length > 0);
  if (filled.length <= count) return filled;
  const rows = Int32Array.from(filled.slice(count - 1).flatMap((stratum) => [...stratum.rows]));
  return [...filled.slice(0, count - 1), { level: filled[count - 1].level, rows }];
}

/** (1 + c / (base^(j-1) h))², which does not depend on how many rows the stratum has. */
export function shareOf(level: number, mean: number, base: number, smoothing: number): number {
  return mean > 0 ? (1 + smoothing / (base ** (level - 1) * mean)) ** 2 : 1;
}

/** Draws in proportion to the shares, from one to all of each stratum, and `count` in all. */
export function allocate(count: number, sizes: number[], shares: number[]): number[] {
  const at = (scale: number): number[] =>
    sizes.map((size, stratum) => Math.min(size, Math.max(1, scale * shares[stratum])));
  // Shares can lie many orders of magnitude apart, so the bisection is geometric.
  let [low, high] = [1 / Math.max(...shares), Math.max(...sizes) / Math.min(...shares)];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = Math.sqrt(low * high);
    if (sumOf(at(middle)) <= count) low = middle;
    else high = middle;
  }
  const exact = at(low);
  const draws = exact.map(Math.floor);
  const byRemainder = [...sizes.keys()]
    .filter((stratum) => draws[stratum] < sizes[stratum])
    .sort((a, b) => exact[b] - draws[b] - (exact[a] - draws[a]));
  for (const stratum of byRemainder.slice(0, count - sumOf(draws))) draws[stratum]++;
  return draws;
}

/** Shuffled rows, with weights that average 1 and make the mean of weight × loss unbiased. */
export function drawWeighted(
  strata: Stratum[],
  draws: number[],
  random: Random,
): { rows: Int32Array; weights: Float32Array } {
  const [size, count] = [sumOf(strata.map(({ rows }) => rows.length)), sumOf(draws)];
  const places = random.shuffle(positions(count));
  const round = { rows: new Int32Array(count), weights: new Float32Array(count) };
  let filled = 0;
  strata.forEach(({ rows }, stratum) => {
    for (const row of random.sample(rows, draws[stratum])) {
      const place = places[filled++];
      round.rows[place] = row;
      round.weights[place] = (rows.length / draws[stratum]) * (count / size);
    }
  });
  return round;
}
