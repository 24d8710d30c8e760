import { Time } from './value.ts';

const MILLISECONDS_A_DAY = 86_400_000;

/**
 * The instant `count` × 10^-`digits` seconds after 1970 began, in UTC, to the millisecond or as
 * much finer as it needs. Null beyond the calendar, where databases put "infinity".
 */
export function instantOf(count: bigint, digits: number): Time | null {
  const nanoseconds = count * 10n ** BigInt(9 - digits);
  const rest = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const date = new Date(Number((nanoseconds - rest) / 1_000_000n));
  if (Number.isNaN(date.getTime())) return null;
  const finer = String(rest)
    .padStart(6, '0')
    .replace(/(000)+$/, '');
  return new Time(date.toISOString().replace('Z', `${finer}Z`));
}

export function dayOf(daysSince1970: number): Time | null {
  const date = new Date(daysSince1970 * MILLISECONDS_A_DAY);
  return Number.isNaN(date.getTime()) ? null : new Time(date.toISOString().split('T')[0]);
}

/** A time of day, `count` × 10^-`digits` seconds after midnight. */
export function clockOf(count: bigint, digits: number): string | null {
  return instantOf(count, digits)?.iso.split('T')[1].slice(0, -1) ?? null;
}
