import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import type { Work } from '../compute/compute.ts';
import { rowsWhere } from '../compute/order.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { findOverlaps } from './contamination/overlaps.ts';
import { partReader } from './contamination/parts.ts';
import { testItems } from './contamination/test-items.ts';
import { similarityOf, type Link } from './similarity.ts';

/** A shorter text may be said twice by chance. */
const FEWEST_WORDS = 12;
/** The share of a text's words that a training row may lack and still contain it. */
const MOST_MISSING = 0.2;

/**
 * Links a training row to each held-out row of which it contains a whole column or turn, as when a
 * benchmark's question sits inside a conversation. The links are between source rows.
 */
export async function containedTexts(
  { job }: Work,
  dataset: Dataset,
  usable: Int32Array,
): Promise<Link[]> {
  const heldOut = rowsWhere(usable, (row) => dataset.splitOfRow[row] !== 0);
  const partsOf = heldOut.length > 0 && partReader(columnsWith(dataset, 'text'));
  if (!partsOf) return [];
  // An assistant's turn, such as a refusal, may be given to any question.
  const items = await testItems(
    heldOut,
    (row) => partsOf(row).filter(({ isPrompt, speaker }) => isPrompt || speaker === undefined),
    job,
  );
  const training = rowsWhere(usable, (row) => dataset.splitOfRow[row] === 0);
  const links = Array.from(await findOverlaps(items, training, partsOf, job), ([row, overlaps]) =>
    overlaps.flatMap(({ text, own, shared }) => {
      const similarity = similarityOf(1 - shared / own, MOST_MISSING);
      if (own < FEWEST_WORDS || similarity < THRESHOLDS.lowest) return [];
      return items.texts[text].rows.map((other): Link => [row, other, similarity]);
    }),
  );
  return links.flat().sort((a, b) => b[2] - a[2]);
}
