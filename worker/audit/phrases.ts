import { joinRows, rowsWhere } from '../compute/order.ts';
import { scramble } from '../compute/random.ts';
import { wordHashes } from './words.ts';

const PHRASE_WORDS = 5;

/** A hash for each run of five words, without case, accents or punctuation; distinct and ascending. */
export function phrasesOf(text: string): Int32Array {
  return phrasesIn(wordHashes(text));
}

/** The same, from the hashes of the words. */
export function phrasesIn(words: number[]): Int32Array {
  const phrases = new Int32Array(Math.max(0, words.length - PHRASE_WORDS + 1));
  for (let first = 0; first < phrases.length; first++) {
    let hash = 0;
    for (let at = first; at < first + PHRASE_WORDS; at++) hash = scramble(hash ^ words[at]);
    phrases[first] = hash;
  }
  return rowsWhere(phrases.sort(), (phrase, at) => at === 0 || phrase !== phrases[at - 1]);
}

/** The phrases that more than `most` of the lists hold; distinct and ascending. */
export function stockPhrases(lists: Int32Array[], most: number): Int32Array {
  const all = joinRows(lists).sort();
  const run = Math.floor(most);
  return rowsWhere(all, (phrase, at) => phrase !== all[at - 1] && phrase === all[at + run]);
}

export function sharedCount(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) shared++;
    if (a[i] <= b[j]) i++;
    else j++;
  }
  return shared;
}
