/** The texts of a benchmark or a held-out split, without the templates that they share. */
import type { Job } from '../../compute/job.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import { placedWords, wordHashes } from '../words.ts';
import { GRAM_WORDS, GramIndex, visitGrams } from './gram-index.ts';
import type { Part, PartReader } from './parts.ts';

/** Words in more distinct texts than this, or in most of them, are a template. */
const MOST_HOLDERS = 10;
/** A whole text in more than this share of the rows is one too. A passage serves fewer questions. */
const MOST_REPEATS = 0.05;

export interface TestText extends Part {
  /** The rows that have it, ascending. */
  rows: number[];
  /** Its words' places in `TestItems`, from and to. */
  start: number;
  end: number;
}

/** Every distinct text's words, one text after another. Arrays are by place. */
export interface TestItems {
  texts: TestText[];
  words: Int32Array;
  textOf: Int32Array;
  isNumber: Uint8Array;
  /** 1 for a word of a template, which is no evidence of a leak. */
  isTemplate: Uint8Array;
  /** How many distinct texts hold the gram that starts there. */
  holders: Uint8Array;
  index: GramIndex;
}

function limitFor(count: number, usual: number): number {
  return Math.min(usual, Math.max(2, count / 2));
}

type Distinct = Part & { rows: number[]; words: number[] };

async function distinctTexts(rows: Int32Array, partsOf: PartReader, job: Job): Promise<Distinct[]> {
  const distinct = new Map<string, Distinct>();
  await inStretches(rows.length, job, (start, end) => {
    for (const row of rows.subarray(start, end)) {
      for (const part of partsOf(row)) {
        const words = wordHashes(part.text);
        const key = words.join();
        const known = distinct.get(key) ?? { ...part, rows: [], words };
        if (known.rows.at(-1) !== row) known.rows.push(row);
        known.isPrompt ||= part.isPrompt;
        if (words.length > 0) distinct.set(key, known);
      }
    }
  });
  return [...distinct.values()];
}

function markSharedGrams(items: TestItems, { start, end }: TestText, mostHolders: number): void {
  const [{ index, textOf, holders, isTemplate }, own] = [items, items.words.subarray(start, end)];
  visitGrams(own, (gram, first) => {
    let [count, latest] = [0, -1];
    index.find(gram, own, first, (place) => {
      if (textOf[place] !== latest) count++;
      latest = textOf[place];
    });
    holders[start + first] = count;
    if (count > mostHolders) isTemplate.fill(1, start + first, start + first + GRAM_WORDS);
  });
}

export async function testItems(
  rows: Int32Array,
  partsOf: PartReader,
  job: Job,
): Promise<TestItems> {
  const all = await distinctTexts(rows, partsOf, job);
  const mostRepeats = limitFor(rows.length, Math.max(MOST_HOLDERS, MOST_REPEATS * rows.length));
  const total = all.reduce((sum, { words }) => sum + words.length, 0);
  const [words, textOf] = [new Int32Array(total), new Int32Array(total)];
  const [isNumber, isTemplate, holders] = [0, 1, 2].map(() => new Uint8Array(total));
  const [index, texts] = [new GramIndex(words), [] as TestText[]];
  await inStretches(all.length, job, (from, to) => {
    for (const { words: own, ...part } of all.slice(from, to)) {
      const start = texts.at(-1)?.end ?? 0;
      const end = start + own.length;
      words.set(own, start);
      textOf.fill(texts.length, start, end);
      if (part.rows.length > mostRepeats) isTemplate.fill(1, start, end);
      (/\p{N}/u.test(part.text) ? placedWords(part.text) : []).forEach((word, at) => {
        isNumber[start + at] = Number(!/\p{L}/u.test(part.text.slice(word.start, word.end)));
      });
      visitGrams(own, (gram, first) => index.add(gram, start + first));
      texts.push({ ...part, start, end });
    }
  });
  const items = { texts, words, textOf, isNumber, isTemplate, holders, index };
  await inStretches(texts.length, job, (from, to) => {
    for (const text of texts.slice(from, to))
      markSharedGrams(items, text, limitFor(rows.length, MOST_HOLDERS));
  });
  return items;
}
