/** What the search for copies keeps of each text, in place of the text. */
import { scramble } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { LONGEST_NUMBERED } from './compare.ts';
import { isDigit, letterCodes } from './letters.ts';

/**
 * A key is the hash of `RUN` letters, where that is the least of `WINDOW` in a row (winnowing). So
 * texts that have 17 letters in a row in common share a key, wherever those stand.
 */
const [RUN, WINDOW] = [12, 6];
const BASE = 0x2545f491;
const LEAVING = Array.from({ length: RUN }).reduce<number>((power) => Math.imul(power, BASE), 1);
/** Each end makes a key of so many letters too, since a short question may follow a template. */
const END = 8;
export const LETTER_BINS = 32;

export interface Sketches {
  /** How many letters each text has. */
  lengths: Int32Array;
  /** Two for each text, which are the same for texts with the same letters. */
  hashes: Int32Array;
  /** The same for short texts that differ only in their numbers. */
  templates: Int32Array;
  /** For each text, how many of its letters fall in each of `LETTER_BINS`, modulo 256. */
  bags: Uint8Array;
  /** Text i has the keys from `starts[i]` up to `starts[i + 1]`; distinct and ascending. */
  starts: Int32Array;
  keys: Int32Array;
}

/** Texts with different salts are never taken for copies. */
export interface SaltedTexts {
  texts: string[];
  salts: Int32Array;
}

function summarise(letters: Uint16Array, salt: number, text: number, into: Sketches): void {
  const { bags } = into;
  let [low, high, template] = [salt, ~salt, salt];
  let wasNumber = false;
  for (let at = 0; at < letters.length; at++) {
    const code = letters[at];
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ code, 0x9e3779b1);
    const isNumber = isDigit(code);
    if (!(isNumber && wasNumber)) template = Math.imul(template ^ (isNumber ? 48 : code), BASE);
    wasNumber = isNumber;
    bags[text * LETTER_BINS + (code % LETTER_BINS)]++;
  }
  into.lengths[text] = letters.length;
  into.hashes[2 * text] = low;
  into.hashes[2 * text + 1] = high;
  into.templates[text] = letters.length > LONGEST_NUMBERED ? low : template;
}

let [runs, chosen] = [new Int32Array(), new Int32Array()];

/** The keys, in memory that the next text overwrites. */
function winnowed(letters: Uint16Array, salt: number): Int32Array {
  if (runs.length < letters.length)
    [runs, chosen] = [new Int32Array(2 * letters.length), new Int32Array(2 * letters.length)];
  for (let at = 0, hash = 0; at < letters.length; at++) {
    hash = (Math.imul(hash, BASE) + letters[at]) | 0;
    if (at >= RUN) hash = (hash - Math.imul(letters[at - RUN], LEAVING)) | 0;
    if (at >= RUN - 1) runs[at - RUN + 1] = scramble(hash ^ salt);
  }
  let count = 0;
  for (let start = 0, least = -1; start + WINDOW + RUN - 1 <= letters.length; start++) {
    const last = start + WINDOW - 1;
    if (least >= start && runs[last] >= runs[least]) continue;
    if (least >= start) least = last;
    else for (let at = (least = start); at <= last; at++) if (runs[at] < runs[least]) least = at;
    // The least of six is a small number, which would crowd one end of every table.
    chosen[count++] = scramble(runs[least]);
  }
  for (const start of count > 0 ? [0, letters.length - END] : []) {
    let hash = salt;
    for (let at = start; at < start + END; at++) hash = (Math.imul(hash, BASE) + letters[at]) | 0;
    chosen[count++] = scramble(hash);
  }
  return chosen.subarray(0, count);
}

export const sketchTexts = defineTask(
  import.meta.url,
  'sketch-texts',
  ({ texts, salts }: SaltedTexts): Sketches => {
    const { length: count } = texts;
    const sketches = {
      lengths: new Int32Array(count),
      hashes: new Int32Array(2 * count),
      templates: new Int32Array(count),
      bags: new Uint8Array(LETTER_BINS * count),
      starts: new Int32Array(count + 1),
      keys: new Int32Array(),
    };
    let [keys, total] = [new Int32Array(32 * count), 0];
    for (let text = 0; text < count; text++) {
      const letters = letterCodes(texts[text]);
      summarise(letters, salts[text], text, sketches);
      const own = winnowed(letters, salts[text]).sort();
      if (total + own.length > keys.length) {
        const larger = new Int32Array(2 * (total + own.length));
        larger.set(keys);
        keys = larger;
      }
      for (let at = 0; at < own.length; at++)
        if (at === 0 || own[at] !== own[at - 1]) keys[total++] = own[at];
      sketches.starts[text + 1] = total;
    }
    return { ...sketches, keys: keys.slice(0, total) };
  },
);
