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

/** The lists without the phrases that more than `most` of them hold, such as a prompt's template. */
export function withoutStockPhrases(lists: Int32Array[], most: number): Int32Array[] {
  const total = lists.reduce((sum, { length }) => sum + length, 0);
  // Phrases share a counter now and then, which only makes a rare one pass for a little less rare.
  const counts = new Uint16Array(2 ** Math.min(27, Math.ceil(Math.log2(2 * total + 1024))));
  const mask = counts.length - 1;
  for (const list of lists)
    for (const phrase of list) counts[phrase & mask] = Math.min(0xffff, counts[phrase & mask] + 1);
  return lists.map((list) => list.filter((phrase) => counts[phrase & mask] <= most));
}

/** Gives a way to visit the lists that hold a phrase. A Map would stop at 16 million phrases. */
export function indexOf(
  lists: Int32Array[],
): (phrase: number, visit: (list: number) => void) => void {
  const phrases = joinRows(lists);
  const firsts = new Int32Array(2 ** Math.ceil(Math.log2(phrases.length + 1))).fill(-1);
  const [owners, nexts] = [new Int32Array(phrases.length), new Int32Array(phrases.length)];
  const mask = firsts.length - 1;
  for (let list = 0, at = 0; list < lists.length; list++) {
    for (const phrase of lists[list]) {
      owners[at] = list;
      nexts[at] = firsts[phrase & mask];
      firsts[phrase & mask] = at++;
    }
  }
  return (phrase, visit) => {
    for (let at = firsts[phrase & mask]; at >= 0; at = nexts[at])
      if (phrases[at] === phrase) visit(owners[at]);
  };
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
