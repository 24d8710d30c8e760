import type { Column } from '../../formats/table.ts';
import { newClassOf } from '../subset/corrections.ts';
import type { Corrections, Exportable } from '../subset/exportable.ts';
import { textAt } from '../writers/values.ts';
import type { LeafType } from './stored-file.ts';

/** An integer is always a bigint. */
export type Scalar = bigint | number | boolean | string;

/** Corrected labels in their column's own type. */
export interface Relabelling {
  /** The field, and the members inside it that lead to the label. */
  path: string[];
  /** By row. A one-hot label is a list. */
  values: Map<number, Scalar | Scalar[]>;
  /** For a Hugging Face ClassLabel: its names, followed by any new ones. */
  classNames?: string[];
}

/** What a ClassLabel holds for a row without a class. */
const NO_CLASS = '-1';

function scalarOf(text: string, type: LeafType): Scalar | undefined {
  if (type.kind === 'integer') {
    if (!/^(0|-?[1-9]\d*)$/.test(text)) return undefined;
    const fitted = (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, BigInt(text));
    return fitted === BigInt(text) ? fitted : undefined;
  }
  if (type.kind === 'boolean') return /^(true|false)$/.test(text) ? text === 'true' : undefined;
  if (type.kind === 'string') return text;
  return String(Number(text)) === text && text !== 'NaN' ? Number(text) : undefined;
}

function oneHotOf(label: Column, row: number, type: LeafType): Scalar[] | undefined {
  if (label.kind !== 'vector') return undefined;
  const hot = label.values.subarray(row * label.width, (row + 1) * label.width);
  const values = Array.from(hot, (value) =>
    scalarOf(String(type.kind === 'boolean' ? value === 1 : value), type),
  );
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** Whether the record that would hold the row's label may itself be null. */
function mayLackRecord(
  { columns }: Exportable,
  { replaced, label }: Corrections,
  row: number,
): boolean {
  const record = replaced?.path?.slice(0, -1) ?? [];
  return (
    record.length > 0 &&
    columns
      .map((column) => (column === label ? (replaced as Column) : column))
      .filter(({ path }) => record.every((key, depth) => path?.[depth] === key))
      .every((column) => textAt(column, row) === null)
  );
}

/**
 * Undefined if the type cannot hold them all. It looks at every row of the dataset, so that the
 * kept rows, the dropped rows and all splits come out with the same type and class numbers.
 */
export function relabellingOf(
  source: Exportable,
  corrections: Corrections,
  path: string[],
  type: LeafType,
  givenNames: string[] | undefined,
): Relabelling | undefined {
  const classNames = type.kind === 'integer' ? givenNames?.slice() : undefined;
  const numbers = new Map(classNames?.map((name, at) => [name.trim().normalize(), at]));
  const stored = (name: string | null): Scalar | undefined => {
    if (name === null) return classNames ? scalarOf(NO_CLASS, type) : undefined;
    if (!classNames) return scalarOf(name, type);
    if (!numbers.has(name)) numbers.set(name, classNames.push(name) - 1);
    return scalarOf(String(numbers.get(name)), type);
  };

  const values: Relabelling['values'] = new Map();
  for (let row = 0; row < source.rowCount; row++) {
    const name = newClassOf(corrections, row);
    if (name === undefined) continue;
    const value = type.isList ? oneHotOf(corrections.label, row, type) : stored(name);
    if (value === undefined || mayLackRecord(source, corrections, row)) return undefined;
    values.set(row, value);
  }
  return { path, values, classNames };
}
