/** Texts that are alike, but no copies at the default threshold. Features name the candidates. */
import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import { positions } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import type { Neighbours } from '../signals/neighbours.ts';
import { rankedLinks, type Link } from './similarity.ts';
import { similarityOfTexts, wordingOf } from './texts/compare.ts';

/** No link here reaches the default, so that what does is the same with embeddings and without. */
export const HIGHEST_LOOSE = THRESHOLDS.default - 0.001;
/** Texts with close features may be paraphrases, down to a distance of `farthest`. */
const MEANING = { neighbours: 2, farthest: 0.6 };

/** `distance` is between the features, in spreads; squared, it is about 2 - 2 × their cosine. */
function similarityOfMeaning(distance: number): number {
  const fall = (HIGHEST_LOOSE - THRESHOLDS.lowest) * (distance / MEANING.farthest) ** 2;
  return Math.floor(1000 * (HIGHEST_LOOSE - fall)) / 1000;
}

interface Texts {
  texts: string[];
  stock: Int32Array;
  graph: Neighbours;
  spread: number;
}

function fromTheStart(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function fromTheEnd(a: string, b: string): number {
  for (let back = 1; back <= Math.min(a.length, b.length); back++) {
    const order = a.charCodeAt(a.length - back) - b.charCodeAt(b.length - back);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/**
 * Links paraphrases, and texts with more typos or fewer shared phrases than copies have. A typo can
 * move a short text far in feature space, but spares its start or its end: so alphabetical
 * neighbours are compared as well.
 */
export const nearTexts = defineTask(
  import.meta.url,
  'near-texts',
  ({ texts, stock, graph, spread }: Texts, { job }): Link[] => {
    const wordings = texts.map((text, point) => {
      if (point % 256 === 0) job.progress('', point / texts.length / 2);
      return wordingOf(text, stock);
    });
    const links: Link[] = [];
    const compare = (a: number, b: number): void => {
      job.throwIfCancelled();
      const similarity = similarityOfTexts(wordings[a], wordings[b]);
      if (similarity >= THRESHOLDS.lowest) links.push([a, b, Math.min(HIGHEST_LOOSE, similarity)]);
    };
    for (const order of [fromTheStart, fromTheEnd]) {
      const sorted = Array.from(positions(texts.length)).sort((a, b) => {
        job.throwIfCancelled();
        return order(wordings[a].letters, wordings[b].letters);
      });
      for (let at = 1; at < sorted.length; at++) compare(sorted[at - 1], sorted[at]);
    }
    for (let point = 0; point < texts.length; point++) {
      if (point % 256 === 0) job.progress('', 0.5 + point / texts.length / 2);
      for (let rank = 0, at = point * graph.size; rank < graph.size; rank++, at++) {
        const [other, distance] = [graph.rows[at], graph.distances[at] / spread];
        compare(point, other);
        if (rank < MEANING.neighbours && distance < MEANING.farthest)
          links.push([point, other, similarityOfMeaning(distance)]);
      }
    }
    return rankedLinks(links);
  },
);
