import { splitCell } from '../../dataset/tasks/cell-lists.ts';
import { flagOf } from '../../dataset/tasks/flags.ts';
import type { CorrectedColumn } from '../corrections/corrected-column.ts';
import type { Exportable } from '../subset/exportable.ts';
import { textAt } from '../writers/values.ts';
import type { LeafType } from './stored-file.ts';

/** An integer is always a bigint, as is a decimal without its point. */
export type Scalar = bigint | number | boolean | string;

/** Corrected labels in their column's own type. */
export interface Relabelling {
  /** The field, and the members inside it that lead to the label. */
  path: string[];
  /** By row. A set of labels, or a one-hot label, is a list. */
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
  if (type.kind === 'decimal') {
    const [, whole, part = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
    if (!whole || part.length > type.scale) return undefined;
    const unscaled = BigInt(whole + part.padEnd(type.scale, '0'));
    return String(unscaled).replace('-', '').length <= type.precision ? unscaled : undefined;
  }
  if (type.kind === 'boolean') return /^(true|false)$/.test(text) ? text === 'true' : undefined;
  if (type.kind === 'string') return text;
  return String(Number(text)) === text && text !== 'NaN' ? Number(text) : undefined;
}

/** Undefined for a class that is no one-hot row. */
function itemsAt({ column, cells }: CorrectedColumn, row: number): string[] | undefined {
  return cells || column.kind === 'vector' ? splitCell(textAt(column, row) ?? '') : undefined;
}

/** Whether the record that would hold the row's label may itself be null. */
function mayLackRecord(
  { columns, corrections }: Exportable,
  { replaced }: CorrectedColumn,
  row: number,
): boolean {
  const record = replaced?.path?.slice(0, -1) ?? [];
  return (
    record.length > 0 &&
    columns
      .map(
        (column) => corrections?.columns.find((each) => each.column === column)?.replaced ?? column,
      )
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
  corrected: CorrectedColumn,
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

  const valueAt = (row: number): Scalar | Scalar[] | undefined => {
    if (!type.isList)
      return stored(
        corrected.cells ? (textAt(corrected.column, row) ?? '') : source.className(row),
      );
    const items = itemsAt(corrected, row)?.map((item) =>
      stored(type.kind === 'boolean' ? String(flagOf(item)) : item),
    );
    const fits = items?.length === (type.size ?? items?.length);
    return fits && items?.every((item) => item !== undefined) ? items : undefined;
  };

  const values: Relabelling['values'] = new Map();
  for (let row = 0; row < source.rowCount; row++) {
    if (!corrected.isChanged(row)) continue;
    const value = valueAt(row);
    if (value === undefined || mayLackRecord(source, corrected, row)) return undefined;
    values.set(row, value);
  }
  return { path, values, classNames };
}
