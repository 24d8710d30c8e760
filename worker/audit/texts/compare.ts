/** How alike two texts are. Every search only proposes pairs: this decides. */
import { countAtMost, rowsWhere } from '../../compute/order.ts';
import { phrasesIn, sharedCount } from '../phrases.ts';
import { FARTHEST_SCORED, NEARLY_EXACT, similarityOf } from '../similarity.ts';
import { wordHashes } from '../words.ts';
import { lettersOf } from './letters.ts';
import { SHORTEST_WITH_TYPO, typoLimit, TYPOS, typosBetween } from './typos.ts';

/** Up to this many letters of their own, texts that differ in their numbers say different things. */
export const LONGEST_NUMBERED = 400;
/** Copies may differ in this share of their phrases, if they share at least `fewest`. */
const PHRASES = { differing: 0.25, fewest: 12 };
/** A text with no more than this share of phrases of its own is a filled-in template. */
export const TEMPLATED = 0.5;

/** How many words of each text a difference may span, the fewest first. */
const SKIPS = [0, 1, 2, 3, 4]
  .flatMap((inA, _, all) => all.map((inB) => [inA, inB]))
  .sort((x, y) => x[0] + x[1] - y[0] - y[1]);

/** A text, ready to be compared. */
export interface Wording {
  letters: string;
  /** Their hashes, in order. Only a templated text needs them. */
  words: number[];
  /** Without the stock phrases. */
  phrases: Int32Array;
  /** 1, unless the text is mostly stock phrases. */
  ownShare: number;
}

/** `stock` holds the phrases that many texts share, ascending. */
export function wordingOf(text: string, stock: Int32Array): Wording {
  const words = wordHashes(text);
  const all = phrasesIn(words);
  const isOwn = (phrase: number): boolean => stock[countAtMost(stock, phrase) - 1] !== phrase;
  const phrases = stock.length > 0 ? rowsWhere(all, isOwn) : all;
  const share = phrases.length / all.length;
  const ownShare = share <= TEMPLATED ? share : 1;
  return { letters: lettersOf(text), words: ownShare < 1 ? words : [], phrases, ownShare };
}

/** In how many places two runs of words differ. A place ends where both have the same word again. */
function placesApart(a: number[], b: number[]): number {
  let [i, j, places] = [0, 0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) {
      i++;
      j++;
      continue;
    }
    places++;
    const skips = SKIPS.find(([inA, inB]) => a[i + inA] === b[j + inB]);
    if (!skips) return places;
    i += skips[0];
    j += skips[1];
  }
  return places + Number(i < a.length || j < b.length);
}

function similarityOfLetters(a: Wording, b: Wording): number {
  const length = Math.max(a.letters.length, b.letters.length);
  if (length < SHORTEST_WITH_TYPO) return 0;
  const ownShare = Math.max(a.ownShare, b.ownShare);
  const limit = typoLimit(length, ownShare, ownShare < 1 ? placesApart(a.words, b.words) + 1 : 1);
  const most = Math.min(TYPOS.most, Math.floor(FARTHEST_SCORED * limit));
  return Math.max(0, similarityOf(typosBetween(a.letters, b.letters, most), limit));
}

function similarityOfPhrases(a: Int32Array, b: Int32Array): number {
  const shared = sharedCount(a, b);
  if (shared < PHRASES.fewest) return 0;
  return similarityOf(1 - shared / (a.length + b.length - shared), PHRASES.differing);
}

function numbersOf(letters: string): string[] {
  return (letters.match(/\d+/g) ?? []).sort();
}

/** Whether a number is replaced. One row with a typo would else link all that a template numbers. */
function haveOtherNumbers(a: string, b: string): boolean {
  const [ofA, ofB] = [numbersOf(a), numbersOf(b)];
  return ofA.length === ofB.length && ofA.some((number, at) => number !== ofB[at]);
}

/** By their typos or their shared phrases, whichever is higher; 0 where they have little alike. */
export function similarityOfTexts(a: Wording, b: Wording): number {
  if (a.letters === b.letters) return NEARLY_EXACT;
  const byPhrases = similarityOfPhrases(a.phrases, b.phrases);
  const similarity = Math.max(byPhrases, similarityOfLetters(a, b));
  const length = Math.max(a.ownShare * a.letters.length, b.ownShare * b.letters.length);
  if (similarity === 0 || length > LONGEST_NUMBERED || !/\d/.test(a.letters)) return similarity;
  if (a.letters.replace(/\d+/g, '0') === b.letters.replace(/\d+/g, '0')) return 0;
  const isTemplated = a.ownShare < 1 && b.ownShare < 1;
  return isTemplated && haveOtherNumbers(a.letters, b.letters) ? byPhrases : similarity;
}
