/** Finds the words that training rows share with test items. Thresholds are for its callers. */
import type { Job } from '../../compute/job.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import { wordHashes } from '../words.ts';
import { GRAM_WORDS, visitGrams } from './gram-index.ts';
import { FEWEST_WORDS, type Part, type PartReader } from './parts.ts';
import type { TestItems } from './test-items.ts';

/**
 * Words are a template if they are in more distinct training texts than both of these. It takes far
 * more where one test item alone has them, since one question may come with many answers.
 */
const STOCK = { inSeveralItems: { texts: 20, share: 0.01 }, inOne: { texts: 200, share: 0.25 } };

/** What one training row shares with one test text. */
export interface Overlap {
  /** A position in the items' texts. */
  text: number;
  /** How many of the text's words are its own rather than a template's, and of those the shared. */
  own: number;
  shared: number;
  /** The most words in a row. Runs that are mostly numbers, as in a sum, do not count. */
  longest: number;
}

/** Visits each gram of a training text that a test text has too, unless it touches a template. */
export function visitShared(
  { index, isTemplate }: TestItems,
  words: number[],
  visit: (first: number, place: number) => void,
): void {
  visitGrams(words, (gram, first) =>
    index.find(gram, words, first, (place) => {
      for (let at = place; at < place + GRAM_WORDS; at++) if (isTemplate[at]) return;
      visit(first, place);
    }),
  );
}

export function ownWords({ words, isTemplate, texts }: TestItems, text: number): Int32Array {
  const { start, end } = texts[text];
  return words.subarray(start, end).filter((_, at) => !isTemplate[start + at]);
}

function wholeKey(words: ArrayLike<number>): number {
  let [low, high] = [0, words.length];
  for (let at = 0; at < words.length; at++) {
    low = Math.imul(low ^ words[at], 0x9e3779b1);
    high = (Math.imul(high, 0x85ebca6b) + words[at]) | 0;
  }
  return low * 2 ** 20 + (high >>> 12);
}

/** Short prompts by their words, both with and without their template. */
function shortPrompts(items: TestItems): Map<number, number> {
  const short = new Map<number, number>();
  items.texts.forEach(({ isPrompt, start, end }, text) => {
    const own = ownWords(items, text);
    if (!isPrompt || own.length < FEWEST_WORDS || own.length >= GRAM_WORDS) return;
    short.set(wholeKey(own), text).set(wholeKey(items.words.subarray(start, end)), text);
  });
  return short;
}

/** The short prompts that a text is, or that one of its lines is, perhaps after a word and a colon. */
function wholeMatches(short: Map<number, number>, { text }: Part, words: number[]): number[] {
  if (short.size === 0) return [];
  const lines = /[\n:]/.test(text) ? text.split(/\n|: /).map(wordHashes) : [];
  return [words, ...lines].flatMap((line) => short.get(wholeKey(line)) ?? []);
}

function gramOverlaps(items: TestItems, texts: number[][], ownCounts: Int32Array): Overlap[] {
  const found = new Map<number, { places: Set<number>; longest: number }>();
  for (const words of texts) {
    // By diagonal: where the run on it began, and the last gram that it has reached.
    const runs = new Map<number, { last: number; length: number; numbers: number }>();
    visitShared(items, words, (first, place) => {
      const seen = found.get(items.textOf[place]) ?? { places: new Set(), longest: 0 };
      found.set(items.textOf[place], seen);
      const earlier = runs.get(place - first);
      const run = earlier?.last === first - 1 ? earlier : { last: first, length: 0, numbers: 0 };
      for (let at = place + (run.length > 0 ? GRAM_WORDS - 1 : 0); at < place + GRAM_WORDS; at++) {
        seen.places.add(at);
        run.length++;
        run.numbers += items.isNumber[at];
      }
      runs.set(place - first, Object.assign(run, { last: first }));
      if (2 * run.numbers < run.length) seen.longest = Math.max(seen.longest, run.length);
    });
  }
  return Array.from(found, ([text, { places, longest }]) => {
    return { text, own: ownCounts[text], shared: places.size, longest };
  });
}

/**
 * The overlaps of each training row that has any. What a few test items share with a great many
 * training rows is a template as well, and is marked so in `items`.
 */
export async function findOverlaps(
  items: TestItems,
  rows: Int32Array,
  partsOf: PartReader,
  job: Job,
): Promise<Map<number, Overlap[]>> {
  const [short, suspects] = [shortPrompts(items), [] as number[]];
  const [holders, lastHolder] = [0, 1].map(() => new Int32Array(items.words.length));
  const counted = new Set<number>();
  await inStretches(rows.length, job, (start, end) => {
    for (let at = start; at < end; at++) {
      let isSuspect = false;
      for (const part of partsOf(rows[at])) {
        const words = wordHashes(part.text);
        let isNew: boolean | undefined;
        visitShared(items, words, (_first, place) => {
          isSuspect = true;
          isNew ??= counted.size < counted.add(wholeKey(words)).size;
          if (isNew && lastHolder[place] !== at + 1) holders[place]++;
          lastHolder[place] = at + 1;
        });
        isSuspect ||= wholeMatches(short, part, words).length > 0;
      }
      if (isSuspect) suspects.push(rows[at]);
    }
  });
  holders.forEach((count, place) => {
    const { texts, share } = items.holders[place] > 1 ? STOCK.inSeveralItems : STOCK.inOne;
    if (count > Math.max(texts, share * rows.length))
      items.isTemplate.fill(1, place, place + GRAM_WORDS);
  });

  const ownCounts = Int32Array.from(items.texts.keys(), (text) => ownWords(items, text).length);
  const overlaps = new Map<number, Overlap[]>();
  await inStretches(suspects.length, job, (start, end) => {
    for (const row of suspects.slice(start, end)) {
      const parts = partsOf(row);
      const texts = parts.map(({ text }) => wordHashes(text));
      const whole = new Set(parts.flatMap((part, at) => wholeMatches(short, part, texts[at])));
      const found = gramOverlaps(items, texts, ownCounts).concat(
        Array.from(whole, (text) => {
          const own = ownCounts[text];
          return { text, own, shared: own, longest: own };
        }),
      );
      if (found.length > 0) overlaps.set(row, found);
    }
  });
  return overlaps;
}
