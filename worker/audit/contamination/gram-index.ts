import { scramble } from '../../compute/random.ts';

/** Tulu 3's n. Longer runs are found as chains of these. */
export const GRAM_WORDS = 8;
/** A gram that one text repeats, as a row of zeros does, is followed no further than this. */
const MOST_PLACES = 64;
const BASE = 0x01000193;
const LEADING = Array.from({ length: GRAM_WORDS - 1 }).reduce<number>(
  (power) => Math.imul(power, BASE),
  1,
);

/** Visits the hash of each run of `GRAM_WORDS` words, with the place of its first. */
export function visitGrams(
  words: ArrayLike<number>,
  visit: (gram: number, first: number) => void,
): void {
  for (let at = 0, hash = 0; at < words.length; at++) {
    if (at >= GRAM_WORDS) hash = (hash - Math.imul(words[at - GRAM_WORDS], LEADING)) | 0;
    hash = (Math.imul(hash, BASE) + words[at]) | 0;
    if (at >= GRAM_WORDS - 1) visit(hash, at - GRAM_WORDS + 1);
  }
}

/** Where each gram starts among some words. A Map would stop at 16 million grams. */
export class GramIndex {
  private readonly words: Int32Array;
  private readonly firsts: Int32Array;
  private readonly nexts: Int32Array;
  private readonly grams: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
    this.firsts = new Int32Array(2 ** Math.ceil(Math.log2(4 * words.length + 1))).fill(-1);
    [this.nexts, this.grams] = [new Int32Array(words.length), new Int32Array(words.length)];
  }

  add(gram: number, place: number): void {
    const slot = scramble(gram) & (this.firsts.length - 1);
    [this.grams[place], this.nexts[place], this.firsts[slot]] = [gram, this.firsts[slot], place];
  }

  /** Visits the places of the gram that starts at `first` in `words`, the last added first. */
  find(
    gram: number,
    words: ArrayLike<number>,
    first: number,
    visit: (place: number) => void,
  ): void {
    let place = this.firsts[scramble(gram) & (this.firsts.length - 1)];
    for (let seen = 0; place >= 0 && seen < MOST_PLACES; place = this.nexts[place]) {
      if (this.grams[place] !== gram) continue;
      let same = 0;
      while (same < GRAM_WORDS && this.words[place + same] === words[first + same]) same++;
      if (same === GRAM_WORDS) visit(place);
      seen++;
    }
  }
}
