/** Finds the rows that earlier keys stood for. */
import { positions } from '../../compute/order.ts';
import { CONTENT, DETAIL, KEY_WORDS, NAME, type RowKeys } from './row-keys.ts';

type Parts = [from: number, to: number][];

const SAME: Parts = [[CONTENT, NAME]];
const SAME_CONTENT: Parts = [[CONTENT, DETAIL]];
const SAME_NAME: Parts = [[NAME, KEY_WORDS]];

/** 53 bits of some of a key's words; undefined where a part is all zeros, and so is not known. */
function partsOf(words: Uint32Array, row: number, parts: Parts): number | undefined {
  let [low, high] = [0, 0];
  for (const [from, to] of parts) {
    if ((words[KEY_WORDS * row + from] | words[KEY_WORDS * row + from + 1]) === 0) return undefined;
    for (let at = KEY_WORDS * row + from; at < KEY_WORDS * row + to; at++)
      [low, high] = [Math.imul(high, 0x9e3779b1) ^ words[at], low];
  }
  return (low >>> 0) * 2 ** 21 + (high >>> 11);
}

/**
 * Pairs rows that agree in each list of parts in turn. Among equals, a row that is still in its
 * place stays there, and the others pair up in order.
 */
function paired(
  before: Uint32Array,
  now: Uint32Array,
  tiers: Parts[],
  places: ArrayLike<number>,
): Int32Array {
  const [rows, taken] = [
    new Int32Array(before.length / KEY_WORDS).fill(-1),
    new Uint8Array(now.length / KEY_WORDS),
  ];
  for (const parts of tiers) {
    for (let old = 0; old < rows.length; old++) {
      const key =
        rows[old] < 0 && taken[places[old]] === 0 ? partsOf(before, old, parts) : undefined;
      if (key !== undefined && key === partsOf(now, places[old], parts))
        taken[(rows[old] = places[old])] = 1;
    }
    if (!rows.includes(-1)) break;
    const [firstWith, next] = [new Map<number | undefined, number>(), new Int32Array(taken.length)];
    for (let row = taken.length - 1; row >= 0; row--) {
      const key = taken[row] ? undefined : partsOf(now, row, parts);
      if (key === undefined) continue;
      next[row] = firstWith.get(key) ?? -1;
      firstWith.set(key, row);
    }
    for (let old = 0; old < rows.length; old++) {
      const key = rows[old] < 0 ? partsOf(before, old, parts) : undefined;
      const row = firstWith.get(key) ?? -1;
      if (row < 0) continue;
      taken[(rows[old] = row)] = 1;
      firstWith.set(key, next[row]);
    }
  }
  return rows;
}

const countOf = (rows: Int32Array): number => rows.reduce((sum, row) => sum + Number(row >= 0), 0);

/**
 * For each earlier row, its row now, or -1. `places` are the rows that they were. Ids decide, unless
 * they only count the rows or have plainly been dealt out anew; then content does. A picture is
 * known by its bytes, and failing that by its file's name.
 */
export function matchRows(
  before: RowKeys,
  now: RowKeys,
  places: ArrayLike<number> = positions(before.words.length / KEY_WORDS),
): Int32Array {
  const by = (...tiers: Parts[]): Int32Array => paired(before.words, now.words, tiers, places);
  const [whole, named] = [
    [...SAME, ...SAME_NAME],
    [...SAME_CONTENT, ...SAME_NAME],
  ];
  const kinds = [before.names, now.names];
  if (kinds.includes('none') || kinds.every((kind) => kind === 'counts'))
    return by(SAME, SAME_CONTENT);
  if (kinds.includes('files')) return by(whole, named, SAME, SAME_CONTENT, SAME_NAME);
  const byContent = by(whole, SAME, SAME_CONTENT);
  return countOf(by(named)) < 0.9 * countOf(byContent) ? byContent : by(whole, named, SAME_NAME);
}
