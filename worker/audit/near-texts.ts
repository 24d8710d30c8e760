import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import { positions } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import { folded } from '../dataset/filter/text.ts';
import type { Neighbours } from '../signals/neighbours.ts';
import { phrasesOf, sharedCount, withoutStockPhrases } from './phrases.ts';
import {
  FARTHEST_SCORED,
  NEARLY_EXACT,
  rankedLinks,
  similarityOf,
  type Link,
} from './similarity.ts';

/** In a shorter text, one letter makes another word. */
const SHORTEST_WITH_TYPO = 8;
const LETTERS_PER_TYPO = 25;
const TYPOS = { fewest: 1.25, most: 32 };
/** Up to this length, texts that differ only in their numbers say different things. */
const LONGEST_TEMPLATE = 400;
/** Copies may differ in this share of their phrases, if they share at least `fewest`. */
const PHRASES = { differing: 0.25, fewest: 12 };
/** A phrase in more texts than both of these allow is a template. */
const STOCK = { texts: 20, share: 0.01 };
/** Texts with close features may be paraphrases: they score under the default, down to `farthest`. */
const MEANING = { neighbours: 2, farthest: 0.6, highest: THRESHOLDS.default - 0.001 };

/** Without case, accents, spaces and punctuation, except what stands between digits. */
function lettersOf(text: string): string {
  const plain = folded(text);
  const letters = plain.replace(/[\p{P}\s\p{Cf}]+/gu, (gap, at: number) =>
    /\d\d/.test(`${plain[at - 1]}${plain[at + gap.length]}`) ? gap.trim() || ' ' : '',
  );
  return letters || plain;
}

/**
 * How many insertions, deletions, changes and swaps of adjacent letters turn one text into the
 * other; Infinity beyond `most`. Follows each diagonal of the edit table as far as it matches.
 */
export function typosBetween(a: string, b: string, most: number): number {
  const goal = b.length - a.length;
  if (Math.abs(goal) > most) return Infinity;
  let before: number[] = [];
  for (let typos = 0; typos <= most; typos++) {
    const reached: number[] = [];
    const earlier = (shift: number): number => before[shift + typos - 1] ?? -Infinity;
    for (let shift = -typos; shift <= typos; shift++) {
      const own = earlier(shift);
      const isSwap = own >= 0 && a[own] === b[own + shift + 1] && a[own + 1] === b[own + shift];
      const edited = Math.max(own + (isSwap ? 2 : 1), earlier(shift - 1), earlier(shift + 1) + 1);
      const end = Math.min(a.length, b.length - shift);
      let at = Math.min(end, typos === 0 ? 0 : edited);
      while (at < end && a[at] === b[at + shift]) at++;
      if (shift === goal && at === a.length) return typos;
      reached.push(at);
    }
    before = reached;
  }
  return Infinity;
}

function similarityOfLetters(a: string, b: string): number {
  const length = Math.max(a.length, b.length);
  if (length < SHORTEST_WITH_TYPO) return 0;
  const limit = Math.min(TYPOS.most, Math.max(TYPOS.fewest, length / LETTERS_PER_TYPO));
  const most = Math.min(TYPOS.most, Math.floor(FARTHEST_SCORED * limit));
  return similarityOf(typosBetween(a, b, most), limit);
}

function similarityOfPhrases(a: Int32Array, b: Int32Array): number {
  const shared = sharedCount(a, b);
  if (shared < PHRASES.fewest) return 0;
  return similarityOf(1 - shared / (a.length + b.length - shared), PHRASES.differing);
}

function areOneTemplate(a: string, b: string): boolean {
  if (Math.max(a.length, b.length) > LONGEST_TEMPLATE) return false;
  return a.replace(/\d+/g, '0') === b.replace(/\d+/g, '0');
}

/** `distance` is between the features, in spreads; squared, it is about 2 - 2 × their cosine. */
function similarityOfMeaning(distance: number): number {
  const fall = (MEANING.highest - THRESHOLDS.lowest) * (distance / MEANING.farthest) ** 2;
  return Math.floor(1000 * (MEANING.highest - fall)) / 1000;
}

interface Texts {
  texts: string[];
  graph: Neighbours;
  spread: number;
}

function fromTheEnd(a: string, b: string): number {
  for (let back = 1; back <= Math.min(a.length, b.length); back++) {
    const order = a.charCodeAt(a.length - back) - b.charCodeAt(b.length - back);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/**
 * Links texts that have the same letters but for a few typos, or mostly the same phrases. A typo can
 * move a short text far in feature space, but spares its start or its end: so alphabetical
 * neighbours are compared as well.
 */
export const nearTexts = defineTask(
  import.meta.url,
  'near-texts',
  ({ texts, graph, spread }: Texts, { job }): Link[] => {
    const links: Link[] = [];
    const firstWith = new Map<string, number>();
    const [letters, allPhrases]: [string[], Int32Array[]] = [[], []];
    const firsts = positions(texts.length).map((point) => {
      if (point % 256 === 0) job.progress('', point / texts.length / 2);
      letters.push(lettersOf(texts[point]));
      allPhrases.push(phrasesOf(texts[point]));
      const first = firstWith.get(letters[point]) ?? point;
      if (first === point) firstWith.set(letters[point], point);
      else links.push([first, point, NEARLY_EXACT]);
      return first;
    });
    const phrases = withoutStockPhrases(
      allPhrases,
      Math.max(STOCK.texts, STOCK.share * texts.length),
    );

    const compare = (a: number, b: number): void => {
      job.throwIfCancelled();
      if (a === b) return;
      const similarity = Math.max(
        similarityOfLetters(letters[a], letters[b]),
        similarityOfPhrases(phrases[a], phrases[b]),
      );
      if (similarity >= THRESHOLDS.lowest && !areOneTemplate(letters[a], letters[b]))
        links.push([a, b, similarity]);
    };
    for (const order of [(a: string, b: string): number => (a < b ? -1 : 1), fromTheEnd]) {
      const sorted = [...firstWith.values()].sort((a, b) => {
        job.throwIfCancelled();
        return order(letters[a], letters[b]);
      });
      for (let at = 1; at < sorted.length; at++) compare(sorted[at - 1], sorted[at]);
    }
    firsts.forEach((first, point) => {
      if (point % 256 === 0) job.progress('', 0.5 + point / texts.length / 2);
      for (let rank = 0, at = point * graph.size; rank < graph.size; rank++, at++) {
        const [other, distance] = [firsts[graph.rows[at]], graph.distances[at] / spread];
        compare(first, other);
        if (rank < MEANING.neighbours && distance < MEANING.farthest)
          links.push([first, other, similarityOfMeaning(distance)]);
      }
    });
    return rankedLinks(links);
  },
);
