import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import type { Column } from '../../formats/table.ts';
import { readableText } from '../texts.ts';

const STRETCH_ROWS = 2048;
const TURN_MILLISECONDS = 50;

/** Marks on Latin, Greek and Cyrillic letters, and Hebrew and Arabic vowel points. */
const ACCENTS = /[\u0300-\u036f]|[\u05b0-\u05bc]|[\u064b-\u0652]/g;
/** What lower case and decomposition leave apart. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  ς: 'σ',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '„': '"',
};
const UNPLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/** The same for texts that differ only in case, accents, width or the kind of white space. */
export function folded(text: string): string {
  if (!/[^ -~]| {2}/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(UNPLAIN, (letter) => PLAIN[letter])
    .normalize('NFC')
    .replace(/\s{2,}|[^\S ]/g, ' ');
}

/** A search's words and "quoted phrases", folded. A quotation left open runs to the end. */
export function termsOf(search: string): string[] {
  const terms = Array.from(folded(search).matchAll(/"([^"]*)"?|\S+/g), ([word, phrase]) =>
    (phrase ?? word).trim(),
  );
  return [...new Set(terms)].filter(Boolean);
}

/** Visits the rows a stretch at a time, and pauses now and then to hear of a cancellation. */
export async function inStretches(
  rowCount: number,
  job: Job,
  visit: (start: number, end: number) => void,
): Promise<void> {
  let lastTurn = performance.now();
  for (const { start, end } of spans(rowCount, STRETCH_ROWS)) {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      await setImmediate();
      job.progress('Searching', start / rowCount);
      lastTurn = performance.now();
    }
    job.throwIfCancelled();
    visit(start, end);
  }
}

const foldedColumns = new WeakMap<object, string[]>();

/** A column's cells, folded once. A search that is cancelled leaves its work to the next. */
export async function foldedCells(column: Column, rowCount: number, job: Job): Promise<string[]> {
  const cells = foldedColumns.get(column.values) ?? [];
  foldedColumns.set(column.values, cells);
  await inStretches(rowCount, job, (_start, end) => {
    while (cells.length < end) cells.push(folded(readableText(column, cells.length)));
  });
  return cells;
}
