/** Spells a list as a column's other cells are spelled: as JSON, Python, numpy or Postgres does. */
import { isBracketed, splitCell } from '../../dataset/tasks/cell-lists.ts';

export type ListSpeller = (items: string[]) => string;

function inPythonQuotes(item: string): string {
  return /['\\\p{Cc}]/u.test(item) ? JSON.stringify(item) : `'${item}'`;
}

function firstMatch(cells: string[], pattern: RegExp): string | undefined {
  return cells.map((cell) => pattern.exec(cell)?.[1]).find((found) => found !== undefined);
}

export function bracketedSpeller(models: string[]): ListSpeller {
  const cells = models.map((cell) => cell.trim()).filter((cell) => /^[[({]/.test(cell));
  const filled = cells.filter((cell) => isBracketed(cell) && splitCell(cell)?.length);
  const several = filled.filter((cell) => (splitCell(cell)?.length ?? 0) > 1);
  const [open, close] = [(filled[0] ?? '[]')[0], (filled[0] ?? '[]').slice(-1)];
  const isPython = filled.some((cell) => /^.\s*'/.test(cell));
  const isBare = !isPython && filled.some((cell) => /^.\s*[^\s"]/.test(cell));
  const separator =
    (isBare
      ? (firstMatch(several, /(, ?)/) ?? firstMatch(several, /\w\.?( )/))
      : firstMatch(several, /["'](, ?| )["']/)) ?? (isPython ? ', ' : ',');
  const zeros = (isBare && firstMatch(filled, /^.\s*\d+(\.0*)(?!\d)/)) || '';
  const spell = (item: string): string => {
    if (isPython) return inPythonQuotes(item);
    if (!isBare || /["',[\]{}]/.test(item)) return JSON.stringify(item);
    return /^-?\d+$/.test(item) ? item + zeros : item;
  };
  return (items) => {
    if (items.length === 0 && open === '{' && isPython) return 'set()';
    const comma = items.length === 1 && open === '(' ? ',' : '';
    return open + items.map(spell).join(separator) + comma + close;
  };
}

export function holdsDelimiter(item: string, delimiter: string): boolean {
  return delimiter === ' ' ? /\s/.test(item) : item.includes(delimiter);
}

/** A list that the delimiter would cut in the wrong places is written as JSON. */
export function delimitedSpeller(models: string[], delimiter: string): ListSpeller {
  const model = models.find((cell) => (splitCell(cell, delimiter)?.length ?? 0) > 1)?.trim() ?? '';
  const at = model.indexOf(delimiter, 1);
  const padding = (place: number): string => (at > 0 && model[place] === ' ' ? ' ' : '');
  const separator = delimiter === ' ' ? ' ' : padding(at - 1) + delimiter + padding(at + 1);
  return (items) =>
    items.some((item) => holdsDelimiter(item, delimiter))
      ? JSON.stringify(items)
      : items.join(separator);
}
