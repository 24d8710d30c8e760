/** How alike two texts are. Every search only proposes pairs: this decides. */
import { countAtMost, rowsWhere } from '../../compute/order.ts';
import { phrasesOf, sharedCount } from '../phrases.ts';
import { FARTHEST_SCORED, similarityOf } from '../similarity.ts';
import { lettersOf } from './letters.ts';
import { SHORTEST_WITH_TYPO, typoLimit, TYPOS, typosBetween } from './typos.ts';

/** Up to this many letters, texts that differ in their numbers say different things. */
export const LONGEST_NUMBERED = 400;
/** Copies may differ in this share of their phrases, if they share at least `fewest`. */
const PHRASES = { differing: 0.25, fewest: 12 };
/** A text with no more than this share of phrases of its own is a filled-in template. */
export const TEMPLATED = 0.5;

/** A text, ready to be compared. */
export interface Wording {
  letters: string;
  /** Without the stock phrases. */
  phrases: Int32Array;
  /** 1, unless the text is mostly stock phrases. */
  ownShare: number;
}

/** `stock` holds the phrases that many texts share, ascending. */
export function wordingOf(text: string, stock: Int32Array): Wording {
  const all = phrasesOf(text);
  const isOwn = (phrase: number): boolean => stock[countAtMost(stock, phrase) - 1] !== phrase;
  const phrases = stock.length > 0 ? rowsWhere(all, isOwn) : all;
  const share = phrases.length / all.length;
  return { letters: lettersOf(text), phrases, ownShare: share <= TEMPLATED ? share : 1 };
}

function similarityOfLetters(a: Wording, b: Wording): number {
  const length = Math.max(a.letters.length, b.letters.length);
  if (length < SHORTEST_WITH_TYPO) return 0;
  const limit = typoLimit(length, Math.max(a.ownShare, b.ownShare));
  const most = Math.min(TYPOS.most, Math.floor(FARTHEST_SCORED * limit));
  return Math.max(0, similarityOf(typosBetween(a.letters, b.letters, most), limit));
}

function similarityOfPhrases(a: Int32Array, b: Int32Array): number {
  const shared = sharedCount(a, b);
  if (shared < PHRASES.fewest) return 0;
  return similarityOf(1 - shared / (a.length + b.length - shared), PHRASES.differing);
}

function haveOtherNumbers(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) > LONGEST_NUMBERED) return false;
  const [ofA, ofB] = [a.match(/\d+/g), b.match(/\d+/g)];
  return ofA !== null && ofA.length === ofB?.length && ofA.some((each, at) => each !== ofB[at]);
}

/** By their typos or their shared phrases, whichever is higher; 0 where they have little alike. */
export function similarityOfTexts(a: Wording, b: Wording): number {
  const byPhrases = similarityOfPhrases(a.phrases, b.phrases);
  const similarity = Math.max(byPhrases, similarityOfLetters(a, b));
  if (similarity === 0 || !haveOtherNumbers(a.letters, b.letters)) return similarity;
  return a.letters.replace(/\d+/g, '0') === b.letters.replace(/\d+/g, '0') ? 0 : byPhrases;
}
