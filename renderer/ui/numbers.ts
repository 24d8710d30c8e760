import { rounded } from '../../protocol/words.ts';

/** A share from 0 to 1 as "12.3%". */
export function formatShare(share: number): string {
  return `${(100 * share).toFixed(share > 0 && share < 1 && Math.min(share, 1 - share) < 0.001 ? 2 : 1)}%`;
}

/** A model's probability, which is never certainty. */
export function formatChance(chance: number): string {
  return chance > 0.99 ? '>99%' : `${Math.round(100 * chance)}%`;
}

/** Three significant digits, but never fewer than the whole part has. */
export function formatScore(value: number): string {
  if (!Number.isFinite(value)) return '–';
  if (value !== 0 && Math.abs(value) < 0.001) return rounded(value).toExponential();
  return String(Math.abs(value) >= 1000 ? Math.round(value) : rounded(value));
}

/** A label that is a number: as it is if that is short, or else six digits and all of the whole part. */
export function formatValue(value: number, digits = String(value).length > 10 ? 6 : 10): string {
  if (!Number.isFinite(value)) return '–';
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : rounded(value, digits));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The range of the finite values, widened where they are all one. */
export function extent(values: ArrayLike<number>, start = 0, stride = 1): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = start; at < values.length; at += stride) {
    const value = values[at];
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return [0, 1];
  const margin = low === high ? Math.max(0.5, Math.abs(low) / 100) : 0;
  return [low - margin, high + margin];
}

const compact = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  maximumSignificantDigits: 3,
});

/** Short enough for an axis: 1.5K, 0.25, 1e-5. */
export function formatTick(value: number): string {
  return value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(0) : compact.format(value);
}

/** For an axis of whole numbers: each of a few, or else about five, which never fall between. */
export function wholeTicks([low, high]: [number, number]): number[] | number {
  const [first, last] = [Math.ceil(low), Math.floor(high)];
  return last - first < 6 ? Array.from({ length: last - first + 1 }, (_, at) => first + at) : 5;
}
