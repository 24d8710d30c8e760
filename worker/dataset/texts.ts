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
