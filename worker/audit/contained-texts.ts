import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import type { Work } from '../compute/compute.ts';
import { defineTask } from '../compute/task.ts';
import { cellText } from '../dataset/cells.ts';
import { turnsOf } from '../dataset/corpus/turns.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { textOfRow } from '../dataset/texts.ts';
import { indexOf, phrasesOf, withoutStockPhrases } from './phrases.ts';
import { similarityOf, type Link } from './similarity.ts';

/** A part with fewer phrases of its own, about twelve words, may be said twice by chance. */
const FEWEST_PHRASES = 8;
/** The share of a part's phrases that a training row may lack and still contain it. */
const MOST_MISSING = 0.3;
/** A phrase in more held-out parts than this, or in most of them, is a template. */
const MOST_REPEATS = 10;

type Part = [row: number, text: string];

const findParts = defineTask(
  import.meta.url,
  'contained-texts',
  ({ training, heldOut }: { training: Part[]; heldOut: Part[] }, { job }): Link[] => {
    const parts = withoutStockPhrases(
      heldOut.map(([, text]) => phrasesOf(text)),
      Math.min(MOST_REPEATS, Math.max(2, heldOut.length / 2)),
    );
    const visitHolders = indexOf(
      parts.map((own) => (own.length < FEWEST_PHRASES ? new Int32Array() : own)),
    );
    return training.flatMap(([row, text], at) => {
      if (at % 256 === 0) job.progress('', at / training.length);
      const found = new Map<number, number>();
      const count = (part: number): unknown => found.set(part, (found.get(part) ?? 0) + 1);
      for (const phrase of phrasesOf(text)) visitHolders(phrase, count);
      return Array.from(found, ([part, shared]): Link => {
        const missing = 1 - shared / parts[part].length;
        return [row, heldOut[part][0], similarityOf(missing, MOST_MISSING)];
      }).filter(([, , similarity]) => similarity >= THRESHOLDS.lowest);
    });
  },
);

/** A cell, or what the user says in a conversation: system prompts and refusals repeat anyway. */
function partsOf(cell: string): string[] {
  const asked = turnsOf(cell)?.filter(({ speaker }) => !/^(system|assistant|gpt)$/i.test(speaker));
  return asked?.map(({ words }) => words) ?? [cell];
}

/**
 * Links a training row to each held-out row of which it contains a whole column or turn, as when a
 * benchmark's question sits inside a conversation. The links are between source rows.
 */
export async function containedTexts(
  { compute, job }: Work,
  dataset: Dataset,
  usable: Int32Array,
): Promise<Link[]> {
  const [columns, rows] = [columnsWith(dataset, 'text'), Array.from(usable)];
  const heldOut = rows
    .filter((row) => dataset.splitOfRow[row] !== 0)
    .flatMap((row) =>
      columns.flatMap((column) => partsOf(cellText(column, row))).map((text): Part => [row, text]),
    )
    .filter(([, text]) => text !== '');
  if (heldOut.length === 0) return [];
  const training = rows
    .filter((row) => dataset.splitOfRow[row] === 0)
    .map((row): Part => [row, textOfRow(columns, row) ?? '']);
  const [links] = await compute.map(findParts, [{ training, heldOut }], job, 'Looking for leaks');
  return links.sort((a, b) => b[2] - a[2]);
}
