/** Reads the label of a regression. */
import { UNLABELLED, type OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted, rounded } from '../../../protocol/words.ts';
import { sharedIntegers } from '../../compute/matrix.ts';
import { isPlaceholder, parseNumber } from '../../formats/csv/cells.ts';
import type { Column, NumberColumn, TextColumn } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import type { Labels } from '../labels.ts';
import { MEASURE_NAME, plainName } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { unreadWarning, type Target } from './target.ts';

const PROBED_CELLS = 200;
const FLOAT32_DIGITS = 7;
const LARGEST_EXACT_POWER = 22;

type Mark = OpenOptions['decimal'];

/** Numbers stay text where over 5% of the cells are words, or a typed file has them as "$1,200". */
function textAsNumbers(
  { name, values, spells }: TextColumn,
  given: Mark,
): NumberColumn | undefined {
  if (spells && spells !== 'integer') return undefined;
  const probe: string[] = [];
  for (let row = 0; row < values.length; row++) {
    const cell = values[row];
    if (cell === null || isPlaceholder(cell)) continue;
    probe.push(cell);
    row += Math.floor(values.length / PROBED_CELLS);
  }
  const [points, commas] = (['.', ','] as const).map(
    (mark) => probe.filter((cell) => !Number.isNaN(parseNumber(cell.trim(), mark))).length,
  );
  if (2 * Math.max(points, commas) <= probe.length) return undefined;
  const mark = given ?? (commas > points ? ',' : '.');
  const strays = new Map<number, string>();
  const numbers = Float64Array.from(values, (cell, row) => {
    const value = parseNumber(cell?.trim() ?? '', mark);
    if (cell && Number.isNaN(value) && !isPlaceholder(cell)) strays.set(row, cell);
    return value;
  });
  return { kind: 'number', name, values: numbers, strays };
}

/** The column as numbers; undefined unless most of its cells are one number each. */
export function asNumbers(column: Column, mark?: Mark): NumberColumn | undefined {
  if (column.kind === 'number') return column;
  if (column.kind === 'text') return textAsNumbers(column, mark);
  if (column.kind !== 'vector' || column.width > 1) return undefined;
  return { kind: 'number', name: column.name, values: Float32Array.from(column.values) };
}

const POWERS_OF_TEN = Array.from({ length: LARGEST_EXACT_POWER + 1 }, (_, power) =>
  Number(`1e${power}`),
);

/** With the digits that `cellText` shows: 0.1, not 0.10000000149. */
function ofFloat32(value: number): number {
  if (Number.isInteger(value)) return value;
  const size = Math.abs(value);
  const scale = POWERS_OF_TEN[FLOAT32_DIGITS - 1 - Math.floor(Math.log10(size))];
  return scale
    ? (Math.sign(value) * Math.round(size * scale)) / scale
    : rounded(value, FLOAT32_DIGITS);
}

/** A `Map` takes several times as long over a million different doubles as this table of their bits. */
function distinctNumbers({ values }: NumberColumn): Labels {
  const [ofRow, distinct] = [sharedIntegers(values.length), new Float64Array(values.length + 1)];
  const bits = new Int32Array(distinct.buffer);
  const shift = Math.clz32(2 * values.length + 1);
  const slots = new Int32Array(2 ** (32 - shift)).fill(UNLABELLED);
  const [classNames, isFloat32] = [[] as string[], values instanceof Float32Array];
  for (let row = 0; row < values.length; row++) {
    ofRow[row] = UNLABELLED;
    if (!Number.isFinite(values[row])) continue;
    const next = classNames.length;
    // Adding 0 turns -0 into 0.
    const value = (distinct[next] = (isFloat32 ? ofFloat32(values[row]) : values[row]) + 0);
    let slot =
      Math.imul(Math.imul(bits[2 * next], 0x85ebca6b) ^ bits[2 * next + 1], 0x9e3779b1) >>> shift;
    while (slots[slot] !== UNLABELLED && distinct[slots[slot]] !== value)
      slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === UNLABELLED) slots[slot] = classNames.push(String(value)) - 1;
    ofRow[row] = slots[slot];
  }
  return { classNames, ofRow };
}

/** Whole numbers under a name that says nothing of them may be classes after all. */
function doubtOf(column: SourceColumn, { values }: NumberColumn): string[] {
  if (MEASURE_NAME.test(plainName(column)) || values.some((value) => value % 1)) return [];
  return [
    `The whole numbers in ${column.name} are taken as amounts to predict. If they stand for classes, change the task under Columns in the window, or with --task classification.`,
  ];
}

export function readNumbers(
  columns: SourceColumn[],
  _: Sources,
  { decimal, task }: OpenOptions,
): Target {
  const [column] = columns;
  const numbers = asNumbers(column, decimal);
  if (!numbers) {
    const row =
      column.kind === 'text'
        ? column.values.findIndex((cell) => cell !== null && Number.isNaN(parseNumber(cell, '.')))
        : 0;
    throw new InputError(
      `${column.file}, column ${quoted(column.name)}: it holds values such as ${quoted(cellText(column, Math.max(0, row)))}, and a regression needs one number for each row.`,
    );
  }
  const { values, strays } = numbers;
  const unread: number[] = [];
  for (let row = 0; row < values.length; row++)
    if (!Number.isFinite(values[row]) && (!Number.isNaN(values[row]) || strays?.has(row)))
      unread.push(row);
  return {
    labels: distinctNumbers(numbers),
    form: { kind: 'number', columns },
    warnings: [
      ...unreadWarning(column, unread, 'a finite number'),
      ...(task ? [] : doubtOf(column, numbers)),
    ],
  };
}
