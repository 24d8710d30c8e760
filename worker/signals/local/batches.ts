import type { Window } from './forward.ts';

/** Padding is work thrown away, so it may be no more than this share of a row. */
const MOST_PADDING = 0.1;

/**
 * Cuts a row that is longer than `context` into windows that overlap by half. Each target is in
 * one of them, where it has at least half a context before it, or all that there is.
 */
export function windowsOf({ ids, target }: Window, context: number): Window[] {
  const windows: Window[] = [];
  for (let done = 0; done < ids.length;) {
    const end = Math.min(ids.length, done === 0 ? context : done + Math.floor(context / 2));
    const start = Math.max(0, end - context);
    const own = target.slice(start, end).fill(0, 0, done - start);
    // What follows the last target changes no score.
    const length = own.lastIndexOf(1) + 1;
    if (length > 0)
      windows.push({ ids: ids.slice(start, start + length), target: own.slice(0, length) });
    done = end;
  }
  return windows;
}

/** Positions in `lengths`, the longest first, in batches of at most `tokens` with their padding. */
export function batchesOf(lengths: number[], tokens: number): number[][] {
  const batches: number[][] = [];
  for (const at of [...lengths.keys()].sort((one, other) => lengths[other] - lengths[one])) {
    const last = batches.at(-1);
    const longest = last ? lengths[last[0]] : Infinity;
    const isAlike = longest - lengths[at] <= Math.max(2, MOST_PADDING * longest);
    if (last && isAlike && (last.length + 1) * longest <= tokens) last.push(at);
    else batches.push([at]);
  }
  return batches;
}
