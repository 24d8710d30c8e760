/** The texts of a benchmark or a held-out split, without the templates that they share. */
import { placedWords, wordHashes } from '../words.ts';
import { GRAM_WORDS, GramIndex, visitGrams } from './gram-index.ts';
import type { Part } from './parts.ts';

/** Words in more distinct texts than this, or in most of them, are a template. */
const MOST_HOLDERS = 10;
/** A whole text in more than this share of the rows is one too. A passage serves fewer questions. */
const MOST_REPEATS = 0.05;

export interface TestText extends Part {
  /** The first row that has it. */
  row: number;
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

export function testItems(rows: ArrayLike<number>, partsOf: (row: number) => Part[]): TestItems {
  const distinct = new Map<string, Part & { row: number; words: number[]; repeats: number }>();
  for (const row of Array.from(rows)) {
    for (const part of partsOf(row)) {
      const words = wordHashes(part.text);
      const known = distinct.get(words.join());
      if (known)
        [known.repeats, known.isPrompt] = [known.repeats + 1, known.isPrompt || part.isPrompt];
      else if (words.length > 0) distinct.set(words.join(), { ...part, row, words, repeats: 1 });
    }
  }
  const mostRepeats = limitFor(rows.length, Math.max(MOST_HOLDERS, MOST_REPEATS * rows.length));
  const all = [...distinct.values()];
  const total = all.reduce((sum, { words }) => sum + words.length, 0);
  const [words, textOf] = [new Int32Array(total), new Int32Array(total)];
  const [isNumber, isTemplate, holders] = [0, 1, 2].map(() => new Uint8Array(total));
  const index = new GramIndex(words);
  let end = 0;
  const texts = all.map(({ words: own, repeats, ...part }, at): TestText => {
    const start = end;
    end += own.length;
    words.set(own, start);
    textOf.fill(at, start, end);
    if (repeats > mostRepeats) isTemplate.fill(1, start, end);
    placedWords(part.text).forEach((word, place) => {
      isNumber[start + place] = Number(!/\p{L}/u.test(part.text.slice(word.start, word.end)));
    });
    visitGrams(own, (gram, first) => index.add(gram, start + first));
    return { ...part, start, end };
  });

  const mostHolders = limitFor(rows.length, MOST_HOLDERS);
  for (const { start, end: last } of texts) {
    const own = words.subarray(start, last);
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
  return { texts, words, textOf, isNumber, isTemplate, holders, index };
}
