import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { countAtMost } from '../../compute/order.ts';
import type { Column, ImageColumn, NumberColumn, VectorColumn } from '../../formats/table.ts';
import { cellText, describeColumn } from '../cells.ts';

/** A stretch of a new column: some rows of `column`, or missing values where there is none. */
export interface Stretch<Kind extends Column = Column> {
  file: string;
  column: Kind | undefined;
  length: number;
  /** Which rows, with -1 for a missing value. Left out: all, in order. */
  rows?: Int32Array;
}

/** Calls `visit` for each value that is present, with its row in the old column and in the new. */
function eachValue<Kind extends Column>(
  stretches: Stretch<Kind>[],
  visit: (column: Kind, from: number, to: number) => void,
): void {
  let start = 0;
  for (const { column, length, rows } of stretches) {
    for (let at = 0; column && at < length; at++) {
      const from = rows ? rows[at] : at;
      if (from >= 0) visit(column, from, start + at);
    }
    start += length;
  }
}

function joinNumbers(
  first: NumberColumn,
  stretches: Stretch<NumberColumn>[],
  length: number,
): Column {
  const compact = stretches.every(({ column }) => !(column?.values instanceof Float64Array));
  const values = new (compact ? Float32Array : Float64Array)(length).fill(NaN);
  const strays = new Map<number, string>();
  eachValue(stretches, (column, from, to) => {
    values[to] = column.values[from];
    if (column.strays?.has(from)) strays.set(to, column.strays.get(from) as string);
  });
  return { ...first, values, strays };
}

function joinVectors(
  first: VectorColumn,
  stretches: Stretch<VectorColumn>[],
  length: number,
): Column {
  const columns = stretches.flatMap(({ column }) => column ?? []);
  const firstIndex = Math.min(...columns.map((column) => column.firstIndex ?? 1));
  const shiftOf = (column: VectorColumn): number => (column.firstIndex ?? firstIndex) - firstIndex;
  const width = Math.max(...columns.map((column) => shiftOf(column) + column.width));
  const allBytes = stretches.every(
    ({ column, rows }) => column?.values instanceof Uint8Array && !rows?.includes(-1),
  );
  const values = allBytes
    ? new Uint8Array(length * width)
    : new Float32Array(length * width).fill(NaN);
  const faults = new Map<number, string>();
  eachValue(stretches, (column, from, to) => {
    const vector = column.values.subarray(from * column.width, (from + 1) * column.width);
    if (column.width < width) values.fill(0, to * width, (to + 1) * width);
    values.set(vector, to * width + shiftOf(column));
    if (column.faults?.has(from)) faults.set(to, column.faults.get(from) as string);
  });
  return { ...first, ...(first.sparse && { width, shape: [width], firstIndex }), values, faults };
}

function joinPictures(
  first: ImageColumn,
  stretches: Stretch<ImageColumn>[],
  length: number,
): Column {
  const values = new Array<string | null>(length).fill(null);
  eachValue(stretches, (column, from, to) => (values[to] = column.values[from]));
  let total = 0;
  const ends = stretches.map((stretch) => (total += stretch.length));
  const locate = (row: number): [ImageColumn | undefined, number] => {
    const part = countAtMost(ends, row);
    const { column, rows, length: own } = stretches[part];
    const at = row - (ends[part] - own);
    return rows?.[at] === -1 ? [undefined, 0] : [column, rows?.[at] ?? at];
  };
  return {
    ...first,
    values,
    read(row) {
      const [column, from] = locate(row);
      return column?.read(from) ?? Promise.reject(new InputError('the row has no picture'));
    },
    async stamp(row) {
      const [column, from] = locate(row);
      return column?.stamp(from) ?? '';
    },
  };
}

function isEmpty(column: Column): boolean {
  if (column.kind === 'number') return !column.strays?.size && column.values.every(Number.isNaN);
  return column.kind === 'text' && column.values.every((value) => value === null);
}

/** Lists of any length, such as token ids, pass for vectors in a shard where they happen to have one. */
function asLists({ name, path, values, width, written }: VectorColumn): Column {
  const lists = Array.from({ length: values.length / width }, (_, row) => {
    const list = Array.from(values.subarray(row * width, (row + 1) * width));
    return written?.get(row) ?? (list.every(Number.isNaN) ? null : JSON.stringify(list));
  });
  return { kind: 'text', name, path, values: lists, spells: 'json' };
}

function holdsLists(column: Column | undefined): boolean {
  if (column?.kind !== 'text') return false;
  return column.spells === 'json' || Boolean(column.values.find(Boolean)?.startsWith('['));
}

/** One column from stretches of others. Numbers that meet text become text. */
export function rearrange(given: Stretch[]): Column {
  const [dtype, another] = new Set(given.flatMap(({ column }) => (column ? [column.dtype] : [])));
  const column = { ...joinValues(given), ...(dtype && !another && { dtype }) };
  if (!given.some((stretch) => stretch.column?.written)) return column;
  const written = new Map<number, string>();
  eachValue(given, (own, from, to) => {
    if (own.written?.has(from)) written.set(to, own.written.get(from) as string);
  });
  return { ...column, written };
}

function joinValues(given: Stretch[]): Column {
  const anyFilled = given.some(({ column }) => column && !isEmpty(column));
  const hasLists = given.some(({ column }) => holdsLists(column));
  const stretches = given.map(({ column, ...each }): Stretch => {
    if (!column || (anyFilled && isEmpty(column))) return { ...each, column: undefined };
    return { ...each, column: hasLists && column.kind === 'vector' ? asLists(column) : column };
  });
  const present = stretches.flatMap(({ file, column }) => (column ? [{ file, column }] : []));
  const [{ file, column: first }] = present;
  const length = stretches.reduce((sum, stretch) => sum + stretch.length, 0);

  const family = (column: Column): string | number =>
    column.kind === 'vector'
      ? column.sparse
        ? 'sparse'
        : column.width
      : column.kind === 'image'
        ? 'image'
        : 'cell';
  const odd = present.find(({ column }) => family(column) !== family(first));
  if (odd) {
    throw new InputError(
      `${odd.file}, column ${quoted(odd.column.name)}: it holds ${describeColumn(odd.column)}, but in ${file} it holds ${describeColumn(first)}.`,
    );
  }
  if (first.kind === 'vector')
    return joinVectors(first, stretches as Stretch<VectorColumn>[], length);
  if (first.kind === 'image')
    return joinPictures(first, stretches as Stretch<ImageColumn>[], length);
  if (first.kind === 'number' && present.every(({ column }) => column.kind === 'number')) {
    return joinNumbers(first, stretches as Stretch<NumberColumn>[], length);
  }
  const values = new Array<string | null>(length).fill(null);
  eachValue(stretches, (column, from, to) => (values[to] = cellText(column, from) || null));
  const spellings = new Set(
    present.map(({ column }) => (column.kind === 'text' ? column.spells : undefined)),
  );
  const spells = spellings.size === 1 ? [...spellings][0] : undefined;
  const [missingWord] = present.flatMap(
    ({ column }) => (column.kind === 'text' && column.missingWord) || [],
  );
  const [delimiter] = present.flatMap(
    ({ column }) => (column.kind === 'text' && column.delimiter) || [],
  );
  return {
    kind: 'text',
    name: first.name,
    path: first.path,
    values,
    spells,
    missingWord,
    delimiter,
  };
}
