/** Training rows that contain an item of a benchmark, whatever the layout of either. */
import { statSync } from 'node:fs';
import type { Reason } from '../../../protocol/steps/steps.ts';
import { formatCount, percent } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { columnsWith, needsEmbedding, type Dataset } from '../../dataset/dataset.ts';
import { readSources } from '../../dataset/sources/sources.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { excerptsOf } from './excerpts.ts';
import { GRAM_WORDS } from './gram-index.ts';
import { likestPrompts } from './meaning.ts';
import { findOverlaps, ownWords, type Overlap } from './overlaps.ts';
import { FEWEST_WORDS, partReader, type Part, type PartReader } from './parts.ts';
import { testItems, type TestItems } from './test-items.ts';

export interface MatchRules {
  /** A match covers more than this share of a test text's words with 8-grams, or... */
  share: number;
  /** ...has this many of its words in a row. Infinity turns either rule off. */
  run: number;
  /** The cosine from which two prompts mean the same; undefined to leave embeddings out. */
  cosine?: number;
}

export const USUAL_RULES = { share: 0.5, run: 13, cosine: 0.9 };
/** A short answer is often given to many questions. */
const FEWEST_ANSWER_WORDS = 13;

export interface Match {
  /** The benchmark's row. */
  item: number;
  /** The share of its text that the row has, or the cosine. */
  score: number;
  reason(full?: boolean): Reason;
}

export interface Contamination {
  file: string;
  itemCount: number;
  /** By training row. */
  matches: Map<number, Match>;
  /** Why nothing could have been found, as a sentence. */
  unchecked?: string;
}

interface Compared extends Omit<Contamination, 'matches'> {
  items: TestItems;
  partsOf: PartReader;
  overlaps: Map<number, Overlap[]>;
}

/** A column that is no feature is still exported, and may be trained on. */
export function trainingParts(dataset: Dataset): PartReader | undefined {
  return partReader(columnsWith(dataset, 'text', 'ignore', 'features', 'group'));
}

/** Whether a match by embedding can find more than one by words. */
export function hasTextEncoder(dataset: Dataset): boolean {
  return Boolean(dataset.options.encoder) && needsEmbedding(dataset) === 'text';
}

function canMatch(isPrompt: boolean, own: number): boolean {
  return own >= (isPrompt ? FEWEST_WORDS : FEWEST_ANSWER_WORDS);
}

async function compare({ dataset, job }: Context, path: string): Promise<Compared> {
  const { name: file, columns, rowCount: itemCount } = await readSources([path], {}, job);
  const [theirs, ours] = [partReader(columns), trainingParts(dataset)];
  const items = await testItems(
    positions(itemCount),
    (row) =>
      (theirs?.(row) ?? []).map((part) => ({
        ...part,
        title: `${file}, row ${row}, ${part.title}`,
      })),
    job,
  );
  const usable = items.texts.filter(({ isPrompt }, at) =>
    canMatch(isPrompt, ownWords(items, at).length),
  );
  const found = { file, itemCount, items, partsOf: ours ?? (() => []) };
  const lack = !ours
    ? `${dataset.sources.name} has no text`
    : !theirs
      ? `${file} has no text`
      : usable.length === 0 &&
        `${file} has no text of ${FEWEST_WORDS} words or more, templates aside`;
  if (!ours || lack) {
    const unchecked = `${lack}, so there is nothing to compare. For pictures or vectors, open the benchmark as the test split and drop leaks.`;
    return { ...found, overlaps: new Map(), unchecked };
  }
  return { ...found, overlaps: await findOverlaps(items, dataset.trainingRows, ours, job) };
}

function wordMatch(
  { items, partsOf }: Compared,
  row: number,
  all: Overlap[],
  rules: MatchRules,
): Match | undefined {
  const isCovered = ({ text, own, shared }: Overlap): boolean =>
    canMatch(items.texts[text].isPrompt, own) && shared > rules.share * own;
  const passing = all.filter((each) => isCovered(each) || each.longest >= rules.run);
  const shareOf = ({ shared, own }: Overlap): number => shared / own;
  const asks = ({ text }: Overlap): number => Number(items.texts[text].isPrompt);
  const [best] = passing.sort(
    (a, b) => shareOf(b) - shareOf(a) || asks(b) - asks(a) || b.longest - a.longest,
  );
  if (!best) return undefined;
  const [item] = items.texts[best.text].rows;
  const text =
    best.own < GRAM_WORDS
      ? `repeats the prompt of benchmark row ${item}`
      : best.longest >= rules.run || best.longest === best.shared
        ? `shares ${formatCount(best.longest)} words in a row with benchmark row ${item}`
        : `shares ${percent(shareOf(best), 0)} of the words of benchmark row ${item}`;
  return {
    item,
    score: shareOf(best),
    reason: (full) =>
      full ? { text, overlap: excerptsOf(items, best.text, partsOf(row)) } : { text },
  };
}

async function addParaphrases(
  context: Context,
  compared: Compared,
  least: number,
  matches: Map<number, Match>,
): Promise<void> {
  const [{ items, partsOf }, { trainingRows }] = [compared, context.dataset];
  const asked = Array.from(trainingRows).flatMap((row) =>
    partsOf(row).flatMap((part) => (part.isPrompt ? { ...part, row } : [])),
  );
  const tests = items.texts.filter(({ isPrompt }) => isPrompt);
  const textsOf = (parts: Part[]): string[] => parts.map(({ text }) => text);
  const { prompts, cosines } = await likestPrompts(context, textsOf(asked), textsOf(tests));
  asked.forEach((own, at) => {
    if (prompts[at] < 0 || cosines[at] < least || matches.has(own.row)) return;
    const [test, score] = [tests[prompts[at]], cosines[at]];
    const text = `means nearly the same as benchmark row ${test.rows[0]} (cosine ${score.toFixed(2)})`;
    const overlap = [own, test].map((part) => ({ title: part.title, text: part.text, marks: [] }));
    matches.set(own.row, {
      item: test.rows[0],
      score,
      reason: (full) => (full ? { text, overlap } : { text }),
    });
  });
}

/** The context's pool is the original training rows. After the first, any rules are quick. */
export async function findContamination(
  context: Context,
  path: string,
  rules: MatchRules,
): Promise<Contamination> {
  const stats = statSync(path, { throwIfNoEntry: false });
  const key = [path, stats?.size, stats?.mtimeMs];
  const compared = await remember(
    context,
    { name: 'benchmark-overlaps', uses: [], parameters: key, memoryOnly: true },
    () => compare(context, path),
  );
  const { file, itemCount, unchecked } = compared;
  const matches = new Map<number, Match>();
  for (const [row, overlaps] of compared.overlaps) {
    const match = wordMatch(compared, row, overlaps, rules);
    if (match) matches.set(row, match);
  }
  if (rules.cosine !== undefined && !unchecked)
    await addParaphrases(context, compared, rules.cosine, matches);
  return { file, itemCount, matches, unchecked };
}
