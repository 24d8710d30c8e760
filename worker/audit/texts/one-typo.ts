/**
 * A typo can spoil every key of a short text. So those are matched by a hash of the whole text,
 * with each letter in turn left open, swapped with the next or left out.
 */
import { scramble } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { isDigit, letterCodes } from './letters.ts';
import type { SaltedTexts } from './sketches.ts';

/** Of the texts that differ in one place alone, each is paired with the first and so many before. */
const WINDOW = 4;
/** No text begins more pairs than this, so that a dense set of codes or names stays linear. */
const MOST_PAIRS = 8;

export interface OneLength extends SaltedTexts {
  /** The first `count` texts have `length` letters, and the others one fewer. */
  length: number;
  count: number;
}

/** A text's hash is the sum of these, so that one letter can be taken out of it. */
function termOf(code: number, place: number): number {
  return scramble(code + (place << 16)) | 0;
}

/** Finds texts by a hash. Two that share one by chance only cost a comparison. */
class HashTable {
  private readonly slots: Int32Array;
  private readonly mask: number;

  constructor(count: number) {
    this.mask = 2 ** Math.ceil(Math.log2(2 * count + 1)) - 1;
    this.slots = new Int32Array(2 * (this.mask + 1));
  }

  clear(): void {
    this.slots.fill(0);
  }

  /** The last text that was put under the hash, or -1. */
  get(hash: number): number {
    return this.slots[this.slotOf(hash) + 1] - 1;
  }

  /** Gives the text that it replaces, or -1. */
  put(hash: number, text: number): number {
    const slot = this.slotOf(hash);
    const before = this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = text + 1;
    return before;
  }

  private slotOf(hash: number): number {
    const { slots, mask } = this;
    let slot = hash & mask;
    while (slots[2 * slot + 1] !== 0 && slots[2 * slot] !== hash) slot = (slot + 1) & mask;
    return 2 * slot;
  }
}

/** Pairs of positions in `texts`. */
export const pairsOneTypoApart = defineTask(
  import.meta.url,
  'pairs-one-typo-apart',
  ({ texts, salts, length, count }: OneLength, { job }): Int32Array => {
    // Place by place, as they are read.
    const codes = new Uint16Array(length * count);
    const [hashes, whole] = [salts.slice(), new HashTable(texts.length)];
    texts.forEach((text, at) => {
      const letters = letterCodes(text);
      for (let place = 0; place < letters.length; place++) {
        hashes[at] += termOf(letters[place], place);
        if (at < count) codes[place * count + at] = letters[place];
      }
      whole.put(hashes[at], at);
    });

    const [pairs, begun] = [[] as number[], new Uint8Array(count)];
    const pair = (text: number, other: number): void => {
      if (other < 0 || begun[text] === MOST_PAIRS) return;
      begun[text]++;
      pairs.push(other, text);
    };
    const open = new HashTable(count);
    const [previous, first] = [new Int32Array(count), new Int32Array(count)];
    // The hash of each text without the letter at `place`, which runs from the end.
    const shortened = hashes.slice(0, count);
    for (let place = length - 1; place >= 0; place--) {
      job.throwIfCancelled();
      open.clear();
      for (let text = 0; text < count; text++) {
        const code = codes[place * count + text];
        const next = place + 1 < length ? codes[(place + 1) * count + text] : -1;
        const opened = (hashes[text] - termOf(code, place)) | 0;
        shortened[text] += (next < 0 ? 0 : termOf(next, place)) - termOf(code, place);
        if (code !== next) pair(text, whole.get(shortened[text]));

        if (code < next && !(isDigit(code) && isDigit(next))) {
          const moved = termOf(next, place) + termOf(code, place + 1) - termOf(next, place + 1);
          pair(text, whole.get((opened + moved) | 0));
        }

        let other = (previous[text] = open.put(opened, text));
        first[text] = other < 0 ? text : first[other];
        for (let seen = 1; other >= 0; seen++) {
          // Another digit makes another number, and no copy.
          if (!(isDigit(code) && isDigit(codes[place * count + other]))) pair(text, other);
          other = seen === WINDOW && other !== first[text] ? first[text] : previous[other];
        }
      }
    }
    return Int32Array.from(pairs);
  },
);
