import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { formatCount, quoted } from '../../protocol/words.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import type { Column, VectorColumn } from '../formats/table.ts';
import { cellText } from './cells.ts';
import type { SourceColumn } from './sources/piece.ts';

export interface Labels {
  /** The distinct labels. A number, a set or a picture's boxes has its `canonicalLabel` here. */
  classNames: string[];
  /** For several labels and for detection, and only there: the names that the sets are made of. */
  vocabulary?: string[];
  /** A position in `classNames` for each row, or `UNLABELLED`. */
  ofRow: Int32Array;
}

/** More different fractions than this are a measurement, not ratings such as 3.5. */
export const MOST_FRACTIONAL_CLASSES = 20;

export function manyFractionsIn(column: Column): boolean {
  if (column.kind !== 'number') return false;
  const fractions = new Set<number>();
  return column.values.some(
    (value) => value % 1 && fractions.add(value).size > MOST_FRACTIONAL_CLASSES,
  );
}

/** The position of a row's single 1; -1 for a row of zeros; null if it is not one-hot. */
function hotPosition({ values, width }: VectorColumn, row: number): number | null {
  let hot = -1;
  for (let at = 0; at < width; at++) {
    const value = values[row * width + at];
    if (value === 1 && hot < 0) hot = at;
    else if (value !== 0) return null;
  }
  return hot;
}

export function isOneHot(column: VectorColumn, checkedRows = 1000): boolean {
  const rows = Math.min(checkedRows, column.values.length / column.width);
  for (let row = 0; row < rows; row++) if (hotPosition(column, row) === null) return false;
  return column.shape.length === 1;
}

function classOf(column: SourceColumn, row: number): string {
  if (column.kind !== 'vector') return cellText(column, row).trim().normalize();
  const hot = hotPosition(column, row);
  if (hot !== null) return hot < 0 ? '' : String(hot);
  throw new InputError(
    `${column.file}, row ${row}: ${cellText(column, row)} is not a class. Give one class for each row, or one-hot rows, or read it as several labels.`,
  );
}

/** Numbers by value and before words, so that classes line up with a model's outputs. */
export function compareNames(a: string, b: string): number {
  const [first, second] = [Number(a), Number(b)];
  if (Number.isNaN(first) !== Number.isNaN(second)) return Number.isNaN(first) ? 1 : -1;
  return first - second || (a < b ? -1 : 1);
}

export function readLabels(column: SourceColumn, rowCount: number): Labels {
  const firstSeen = new Map<string, number>();
  const ofRow = sharedIntegers(rowCount);
  // Spelling a cell is slow, so each value is spelled once. NaN may stand for a stray word.
  const ofValue = new Map<unknown, number>();
  for (let row = 0; row < rowCount; row++) {
    const value = column.kind === 'vector' ? NaN : column.values[row];
    let label = ofValue.get(value);
    if (label === undefined) {
      const name = classOf(column, row);
      if (name !== '' && !firstSeen.has(name)) firstSeen.set(name, firstSeen.size);
      label = firstSeen.get(name) ?? UNLABELLED;
      if (!Number.isNaN(value)) ofValue.set(value, label);
    }
    ofRow[row] = label;
  }
  const classNames = [...firstSeen.keys()].sort(compareNames);

  const fractions = column.kind === 'number' ? classNames.filter((name) => Number(name) % 1) : [];
  if (fractions.length > MOST_FRACTIONAL_CLASSES) {
    throw new InputError(
      `${column.file}, column ${quoted(column.name)}: it holds ${formatCount(fractions.length)} different fractions, such as ${fractions[0]}, and a label must name a class. To predict the number, choose regression as the task.`,
    );
  }

  const sorted = new Int32Array(classNames.length);
  classNames.forEach((name, at) => (sorted[firstSeen.get(name) as number] = at));
  for (let row = 0; row < rowCount; row++) {
    if (ofRow[row] !== UNLABELLED) ofRow[row] = sorted[ofRow[row]];
  }
  return { classNames, ofRow };
}
