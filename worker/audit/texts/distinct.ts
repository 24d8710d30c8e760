import { sharedIntegers } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { scramble } from '../../compute/random.ts';
import { LETTER_BINS, type Sketches } from './sketches.ts';

/** For each text, the first with the same 64-bit hash of its letters, which may be itself. */
export function firstWithLetters(parts: Sketches[]): Int32Array {
  const firsts = new Int32Array(sumOf(parts.map(({ lengths }) => lengths.length)));
  const mask = 2 ** Math.ceil(Math.log2(2 * firsts.length + 1)) - 1;
  const [table, seen] = [new Int32Array(mask + 1).fill(-1), new Int32Array(2 * firsts.length)];
  let text = 0;
  for (const { hashes } of parts) {
    seen.set(hashes, 2 * text);
    for (let at = 0; at < hashes.length; at += 2, text++) {
      let slot = scramble(hashes[at] ^ hashes[at + 1]) & mask;
      for (; table[slot] >= 0; slot = (slot + 1) & mask)
        if (seen[2 * table[slot]] === hashes[at] && seen[2 * table[slot] + 1] === hashes[at + 1])
          break;
      if (table[slot] < 0) table[slot] = text;
      firsts[text] = table[slot];
    }
  }
  return firsts;
}

export type SharedSketches = Omit<Sketches, 'hashes'>;

/** The sketches of the `count` texts that are their own first, renumbered, in shared memory. */
export function joinDistinct(parts: Sketches[], firsts: Int32Array, count: number): SharedSketches {
  const joined = {
    lengths: sharedIntegers(count),
    templates: sharedIntegers(count),
    bags: new Uint8Array(new SharedArrayBuffer(LETTER_BINS * count)),
    starts: sharedIntegers(count + 1),
    keys: sharedIntegers(sumOf(parts.map(({ keys }) => keys.length))),
  };
  let [text, next] = [0, 0];
  for (const { lengths, templates, bags, starts, keys } of parts) {
    for (let at = 0; at < lengths.length; at++, text++) {
      if (firsts[text] !== text) continue;
      joined.lengths[next] = lengths[at];
      joined.templates[next] = templates[at];
      for (let bin = 0; bin < LETTER_BINS; bin++)
        joined.bags[next * LETTER_BINS + bin] = bags[at * LETTER_BINS + bin];
      let end = joined.starts[next];
      for (let key = starts[at]; key < starts[at + 1]; key++) joined.keys[end++] = keys[key];
      joined.starts[++next] = end;
    }
  }
  return { ...joined, keys: joined.keys.subarray(0, joined.starts[count]) };
}
