import type { Column } from '../formats/table.ts';
import { cellText } from './cells.ts';

type Turn = Record<string, unknown>;

/** OpenAI's content is a string or a list of parts; a turn that only calls a tool has none. */
function contentOf(turn: Turn): string {
  const content = turn.content ?? turn.value ?? turn.text;
  if (typeof content === 'string') return content;
  if (Array.isArray(content))
    return content.map((part) => (typeof part === 'string' ? part : (part?.text ?? ''))).join(' ');
  return turn.tool_calls ? JSON.stringify(turn.tool_calls) : '';
}

/** A ShareGPT or OpenAI conversation as lines of "speaker: words"; undefined for anything else. */
export function conversationText(cell: string): string | undefined {
  if (!/^\[\s*\{/.test(cell)) return undefined;
  try {
    const turns: Turn[] = JSON.parse(cell);
    const lines = turns.map((turn) => ({
      speaker: turn.role ?? turn.from,
      words: contentOf(turn),
    }));
    if (!lines.every(({ speaker }) => typeof speaker === 'string')) return undefined;
    return lines.map(({ speaker, words }) => `${speaker}: ${words}`).join('\n');
  } catch {
    return undefined;
  }
}

/** A cell as it is shown and embedded. */
export function readableText(column: Column, row: number): string {
  const cell = cellText(column, row);
  return conversationText(cell) ?? cell;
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
