import { scramble } from '../../compute/random.ts';
import { VISIBLE } from './fault.ts';

/** Of a longer text, equal pieces of the start, the middle and the end are read. */
export const MOST_CHARACTERS = 6000;

/** A term is a hash bucket. Its kind (word, pair, run of letters) is `term >> KIND_SHIFT`. */
export const KIND_SHIFT = 19;
export const TERM_BUCKETS = 3 << KIND_SHIFT;
const [WORD, PAIR, LETTERS] = [0, 1, 2];

const SHORTEST_RUN = 2;
const LONGEST_RUN = 4;
const SPACE = 0x20;
const HASH_START = 0x811c9dc5 | 0;

/**
 * A word, or any other visible character. Chinese and Japanese have no spaces, so each of their
 * characters is a word, and pairs of words are the usual bigrams.
 */
const TOKEN = /(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{M}\p{N}])+|[^\s\p{Cc}\p{Cf}]/gu;

/** The part of a text that is read; null where there is nothing to see. */
export function excerpt(text: string | null): string | null {
  if (text === null || !VISIBLE.test(text)) return null;
  if (text.length <= MOST_CHARACTERS) return text;
  const shown = text.slice(text.search(VISIBLE)).trimEnd();
  if (shown.length <= MOST_CHARACTERS) return shown;
  const piece = MOST_CHARACTERS / 3;
  const middle = (shown.length - piece) >> 1;
  return `${shown.slice(0, piece)} ${shown.slice(middle, middle + piece)} ${shown.slice(-piece)}`;
}

/** FNV-1a. */
const extend = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193);

/** The distinct terms of one text at a time, with their counts. */
export class TermCounter {
  readonly terms: number[] = [];
  /** By term. */
  readonly counts = new Int32Array(TERM_BUCKETS);

  read(text: string): void {
    for (const term of this.terms) this.counts[term] = 0;
    this.terms.length = 0;
    let previous: number | undefined;
    for (const word of text.normalize('NFKC').toLowerCase().match(TOKEN) ?? []) {
      let hash = HASH_START;
      for (let at = 0; at < word.length; at++) hash = extend(hash, word.charCodeAt(at));
      this.add(WORD, hash);
      if (previous !== undefined) this.add(PAIR, scramble(previous) ^ hash);
      previous = hash;
      if (word.length > 1) this.addRuns(word);
    }
  }

  /** Runs of letters, with a space at each end of the word, survive typos and inflection. */
  private addRuns(word: string): void {
    for (let start = -1; start + SHORTEST_RUN <= word.length + 1; start++) {
      let hash = HASH_START;
      for (let at = start; at < start + LONGEST_RUN && at <= word.length; at++) {
        hash = extend(hash, at < 0 || at === word.length ? SPACE : word.charCodeAt(at));
        if (at - start + 1 >= SHORTEST_RUN) this.add(LETTERS, hash);
      }
    }
  }

  private add(kind: number, hash: number): void {
    const term = (kind << KIND_SHIFT) | (scramble(hash) >>> (32 - KIND_SHIFT));
    if (this.counts[term]++ === 0) this.terms.push(term);
  }
}
