import { formatCount, rounded } from '../../protocol/words.ts';
import type { Column } from '../formats/table.ts';

/** A float32 with no more digits than it holds: 0.1, not 0.10000000149. */
function float32Text(value: number): string {
  return String(Number.isInteger(value) ? value : rounded(value, 7));
}

/** A cell as the curator would read it; empty when missing. */
export function cellText(column: Column, row: number): string {
  switch (column.kind) {
    case 'text':
    case 'image':
      return column.values[row] ?? '';
    case 'number': {
      const value = column.values[row];
      if (Number.isNaN(value)) return column.strays?.get(row) ?? '';
      return column.values instanceof Float32Array ? float32Text(value) : String(value);
    }
    case 'vector': {
      const start = row * column.width;
      const shown = column.values.subarray(start, start + Math.min(3, column.width));
      const numbers = Array.from(shown, (value) => rounded(value));
      return `[${numbers.join(', ')}${column.width > shown.length ? ', …' : ''}]`;
    }
  }
}

export function describeColumn(column: Column): string {
  if (column.kind !== 'vector')
    return { text: 'text', number: 'numbers', image: 'pictures' }[column.kind];
  if (column.shape.length > 1) return `${column.shape.join(' × ')} array`;
  return `vector of ${formatCount(column.width)}`;
}

/** The same for spellings that differ only in case, width, padding or a closing full stop. */
export function spellingKey(text: string): string {
  return text
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, '');
}
