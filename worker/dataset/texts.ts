import type { Column } from '../formats/table.ts';
import { cellText } from './cells.ts';
import { turnsOf } from './corpus/turns.ts';
import { tokensText } from './tokens.ts';

/** A ShareGPT or OpenAI conversation as lines of "speaker: words"; undefined for anything else. */
export function conversationText(cell: string): string | undefined {
  return turnsOf(cell)
    ?.map(({ speaker, words }) => `${speaker}: ${words}`)
    .join('\n');
}

/** A cell as it is shown and embedded. */
export function readableText(column: Column, row: number): string {
  const cell = cellText(column, row);
  return conversationText(cell) ?? tokensText(column, cell) ?? cell;
}

/** A row's text columns as one text; null when all are empty. */
export function textOfRow(columns: Column[], row: number): string | null {
  return (
    columns
      .map((column) => readableText(column, row))
      .filter(Boolean)
      .join('\n') || null
  );
}

/** The same without the speakers of a conversation, which are no part of what is said. */
export function spokenText(columns: Column[], row: number): string {
  const texts = columns.map((column) => {
    const cell = cellText(column, row);
    const turns = turnsOf(cell)?.map(({ words }) => words);
    return turns?.join('\n') ?? tokensText(column, cell) ?? cell;
  });
  return texts.length === 1 ? texts[0] : texts.filter(Boolean).join('\n');
}

export const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}';
const SPACED_WORD = new RegExp(`[${UNSPACED}]|[^\\s${UNSPACED}]+`, 'gu');

/** The alphabets before Thai, and dashes and quotation marks: one of them need not slow a text. */
function isSpacedLetter(code: number): boolean {
  return (code > 0xa0 && code < 0xe00) || (code >= 0x2010 && code <= 0x2027);
}

/** What white space sets apart. In a script without spaces, each character counts as a word. */
export function countWords(text: string): number {
  let [count, isInWord] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 && !isSpacedLetter(code)) return text.match(SPACED_WORD)?.length ?? 0;
    if (code > 32 && !isInWord) count++;
    isInWord = code > 32;
  }
  return count;
}
