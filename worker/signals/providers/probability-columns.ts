import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import { cellText, spellingKey } from '../../dataset/cells.ts';
import { ID_NAME, LABEL_NAMES, plainName } from '../../dataset/roles/column-names.ts';
import type { NumberColumn, Table, VectorColumn } from '../../formats/table.ts';

/** One class's values, wherever the table keeps them. */
export interface ClassColumn {
  /** A position in the source's classes. */
  label: number;
  valueAt(row: number): number;
  /** What stands in a row in place of a number. */
  faultAt(row: number): string;
}

export interface ClassColumns {
  columns: ClassColumn[];
  byName: boolean;
}

const PREDICTION_NAME = /^(y|y_?true|y_?pred|pred(icted|iction)?(_(label|class))?|fold)$/;

export function ofNumbers(column: NumberColumn, label: number): ClassColumn {
  const faultAt = (row: number): string => {
    const text = cellText(column, row);
    return `the column ${quoted(column.name)} ${text ? `holds ${quoted(text)}` : 'has no value'}`;
  };
  return { label, valueAt: (row) => column.values[row], faultAt };
}

export function ofVector(
  { values, width, faults }: VectorColumn,
  at: number,
  label: number,
): ClassColumn {
  const valueAt = (row: number): number => values[row * width + at];
  const faultAt = (row: number): string =>
    faults?.has(row) ? `it ${faults.get(row)}` : `value ${at + 1} of ${width} is ${valueAt(row)}`;
  return { label, valueAt, faultAt };
}

/**
 * For each name its column, if any, under the wording that serves the most names: "cat", "p_cat"
 * or "P(cat)", as long as all columns are worded alike.
 */
function columnsNamed(columns: NumberColumn[], names: string[]): (NumberColumn | undefined)[] {
  const loosely = (text: string): string => spellingKey(text).replace(/[\s_]+/g, '_');
  const spell = new Set(names.map(loosely)).size === names.length ? loosely : String;
  const [keys, byKey] = [
    names.map(spell),
    new Map(columns.map((each) => [spell(each.name), each])),
  ];
  const wordings = new Map([['', ['', '']]]);
  for (const title of byKey.keys()) {
    for (const key of keys.slice(0, 2)) {
      for (const at of [title.indexOf(key), title.lastIndexOf(key)].filter((each) => each >= 0)) {
        const wording = [title.slice(0, at), title.slice(at + key.length)];
        wordings.set(wording.join('\n'), wording);
      }
    }
  }
  const count = (found: unknown[]): number => found.filter(Boolean).length;
  return [...wordings.values()]
    .map(([before, after]) => keys.map((key) => byKey.get(before + key + after)))
    .reduce((best, found) => (count(found) > count(best) ? found : best));
}

export function isBookkeeping(column: NumberColumn): boolean {
  return [ID_NAME, PREDICTION_NAME, ...LABEL_NAMES].some((name) => name.test(plainName(column)));
}

/**
 * Finds a column for each class in `trained`, by name or else by position. A lone column serves
 * two classes, as the probability of the class that it names, or else of the second. The labels of
 * sets each need their own.
 */
export function classColumns(
  table: Table,
  classNames: string[],
  trained: number[],
  kind: 'classes' | 'labels' = 'classes',
): ClassColumns {
  const isBinary = kind === 'classes' && trained.length === 2;
  const numbers = table.columns.filter((column) => column.kind === 'number');
  const vectors = table.columns.filter((column) => column.kind === 'vector');
  const values = numbers.filter((column) => !table.named || !isBookkeeping(column));
  const names = trained.map((label) => classNames[label]);
  const named = table.named ? columnsNamed(numbers, names) : [];
  const found = named.flatMap((column, at) => (column ? ofNumbers(column, trained[at]) : []));
  if (found.length === trained.length) return { columns: found, byName: true };

  // Numbered columns may only be counting, but words that are classes were meant as names.
  const isWorded = names.some((name, at) => named[at] && Number.isNaN(Number(name)));
  const isLone = isBinary && values.length === 1;
  if (isWorded && isLone) return { columns: found, byName: true };
  const isBare = names.some((name) => values.some((column) => column.name === name));
  if (isWorded && (found.length > 1 || isBare)) {
    const missing = names.filter((_, at) => !named[at]).map(quoted);
    throw new InputError(`${table.file}: no column of numbers is named for ${listed(missing)}.`);
  }

  for (const labels of [trained, [...classNames.keys()], isBinary ? [trained[1]] : []]) {
    const vector = vectors.find(({ width }) => width === labels.length);
    if (vector)
      return { columns: labels.map((label, at) => ofVector(vector, at, label)), byName: false };
    if (values.length > 0 && values.length === labels.length) {
      return { columns: labels.map((label, at) => ofNumbers(values[at], label)), byName: false };
    }
  }
  const width = vectors[0]?.width ?? values.length;
  throw new InputError(
    `${table.file}: it has ${counted(width, 'number')} a row, but there are ${counted(names.length, kind === 'classes' ? 'class' : 'label', kind)}. Give a column for each, by name or in this order: ${listed(names)}.`,
  );
}
