import type { Column } from '../formats/table.ts';
import { plainName } from './roles/column-names.ts';

const TOKENS_NAME = /^(tokens|words)$/;
const ITEM = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s,]+/g;

function unquoted(item: string): string {
  if (!/^(["']).*\1$/s.test(item)) return item;
  return item.slice(1, -1).replace(/\\(["'\\])/g, '$1');
}

/** The items of a flat list, as JSON, Python or numpy prints it; undefined for any other cell. */
export function itemsOf(cell: string): string[] | undefined {
  if (!/^\[(?!\s*[[{]).*\]$/s.test(cell)) return undefined;
  return (cell.slice(1, -1).match(ITEM) ?? []).map(unquoted);
}

/** A cell of a column of tokens as running text; undefined for anything else. */
export function tokensText(column: Column, cell: string): string | undefined {
  if (!cell.startsWith('[') || !TOKENS_NAME.test(plainName(column))) return undefined;
  return itemsOf(cell)?.join(' ');
}
