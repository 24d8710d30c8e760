/** Puts the rows that are not pinned in the one order in which a method would keep them. */
import { joinRows, positions, rowsWhere, sortedBy, sumOf } from '../../compute/order.ts';
import { nearestAmong } from '../../signals/nearest-among.ts';
import type { Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { BARRED, PINNED_IN, type PoolPins } from '../pins.ts';
import { maskOfRows, type Preference } from '../preference.ts';
import { apportionWithin } from '../quotas.ts';
import { lazily } from '../reasons.ts';
import { exchangesForUncovered, redundantPicks } from './extend.ts';

export interface Candidates {
  /** With the pinned rows, they make up the size that the method was asked for. */
  picks: Int32Array;
  /** The picks, then the other free rows, and from `lastResortFrom` on those of last resort. */
  order(): Int32Array;
  lastResortFrom: number;
}

/** One of a method's rankings, sorted out. Each part keeps the ranking's order. */
interface Group {
  pinned: Int32Array;
  /** How many rows the method gave it, pinned or not. */
  quota: number;
  /** The free rows: the method's `chosen` ones, then the others, and last those of last resort. */
  rows: Int32Array;
  chosen: number;
  acceptable: number;
}

function groupOf(
  ranking: Int32Array,
  isChosen: Uint8Array,
  { states }: PoolPins,
  isLastResort: Preference['isLastResort'],
): Group {
  const parts = [0, 1, 2, 3].map(() => new Int32Array(ranking.length));
  const sizes = [0, 0, 0, 0];
  let quota = 0;
  for (let at = 0; at < ranking.length; at++) {
    const row = ranking[at];
    quota += isChosen[row];
    if (states[row] === BARRED) continue;
    const part = states[row] === PINNED_IN ? 3 : isChosen[row] ? 0 : isLastResort?.(row) ? 2 : 1;
    parts[part][sizes[part]++] = row;
  }
  const [chosen, others, lastResort, pinned] = parts.map((rows, at) => rows.subarray(0, sizes[at]));
  const rows = joinRows([chosen, others, lastResort]);
  return { pinned: pinned.slice(), quota, rows, chosen: sizes[0], acceptable: sizes[0] + sizes[1] };
}

/** How many new rows each group gives. Its pinned rows count towards the share that it was due. */
function sharesOf(groups: Group[], count: number): number[] {
  const due = groups.map(({ quota, pinned }) => Math.max(0, quota - pinned.length));
  const acceptable = groups.map((group) => group.acceptable);
  const room = sumOf(acceptable) >= count ? acceptable : groups.map(({ rows }) => rows.length);
  return apportionWithin(count, due, room);
}

/** The parts as one order, in which each advances at a pace in proportion to its weight. */
function interleaved(parts: Int32Array[], weights: number[]): Int32Array {
  const rows = joinRows(parts);
  if (parts.filter(({ length }) => length > 0).length < 2) return rows;
  const turns = new Float32Array(rows.length);
  let filled = 0;
  parts.forEach(({ length }, part) => {
    const pace = Math.max(0.5, weights[part]);
    for (let at = 0; at < length; at++) turns[filled++] = (at + 0.5) / pace;
  });
  const order = sortedBy(positions(rows.length), turns);
  for (let at = 0; at < order.length; at++) order[at] = rows[order[at]];
  return order;
}

/**
 * Puts the chosen rows that add least to the pins behind each group's share. A pin of any class
 * covers a row, since within its own class a wrong label is always far from everything.
 */
async function deferRedundant(
  context: Context,
  groups: Group[],
  shares: number[],
  pinned: Int32Array,
): Promise<void> {
  const picks = groups.map(({ rows, chosen }, at) =>
    rows.slice(0, shares[at] > 0 && chosen > shares[at] ? chosen : 0),
  );
  const matrix = await workingFeatures(context);
  const { distances } = await nearestAmong(context, matrix, joinRows(picks), pinned);
  let end = 0;
  const defer = async (rows: Int32Array, at: number): Promise<void> => {
    if (rows.length === 0) return;
    const gaps = distances.subarray(end, (end += rows.length));
    const redundant = await redundantPicks(
      context,
      matrix,
      { rows, gaps },
      rows.length - shares[at],
    );
    const parts = [false, true].map((goes) =>
      rowsWhere(rows, (row) => redundant.has(row) === goes),
    );
    groups[at].rows.set(joinRows(parts));
  };
  await Promise.all(picks.map(defer));
}

export interface Choice extends Preference {
  /** What the method chose, knowing nothing of pins. */
  rows: Int32Array;
  /** How many rows are wanted, with the pinned ones; null for all that the method chose. */
  size: number | null;
  /** The curator has set the groups' shares, so no pick may move from one group to another. */
  hasFixedShares: boolean;
}

export async function candidatesOf(
  context: Context,
  { rows: chosen, rankings, isLastResort, covers, size, hasFixedShares }: Choice,
  pins: PoolPins,
): Promise<Candidates> {
  const isChosen = maskOfRows(chosen, context.pool.size);
  const groups = rankings.map((ranking) => groupOf(ranking, isChosen, pins, isLastResort));
  const shares =
    size === null ? groups.map((group) => group.chosen) : sharesOf(groups, size - pins.in.length);
  const extending = covers && size !== null && pins.in.length > 0;
  if (extending) await deferRedundant(context, groups, shares, pins.in);

  const quotas = groups.map(({ quota }) => quota);
  const ends = groups.map(({ acceptable }, at) => Math.max(acceptable, shares[at]));
  const between = (from: number[], to: number[], weights = quotas): Int32Array =>
    interleaved(
      groups.map(({ rows }, at) => rows.subarray(from[at], to[at])),
      weights,
    );
  const picks = between([], shares, shares);
  const spare = lazily(() => joinRows([between(shares, ends), between(ends, [])]));

  // One for each pin that the method did not choose, so that pinning a kept row changes nothing.
  const mostExchanges = rowsWhere(pins.in, (row) => !isChosen[row]).length;
  if (extending && mostExchanges > 0 && !hasFixedShares) {
    // A group that has no pinned row keeps its first pick, so that no class is lost.
    const firsts = new Set(groups.flatMap(({ pinned, rows }) => (pinned.length ? [] : rows[0])));
    const movable = rowsWhere(picks, (row) => !firsts.has(row));
    const extension = { pinned: pins.in, picks, movable, spare: spare(), mostExchanges };
    const matrix = await workingFeatures(context);
    const exchanges = await exchangesForUncovered(context, matrix, extension);
    const back = new Map(Array.from(exchanges, ([gone, come]) => [come, gone]));
    if (exchanges.size > 0) {
      picks.forEach((row, at) => (picks[at] = exchanges.get(row) ?? row));
      spare().forEach((row, at, rows) => (rows[at] = back.get(row) ?? row));
    }
  }
  const order = lazily(() => joinRows([picks, spare()]));
  return { picks, order, lastResortFrom: sumOf(ends) };
}
