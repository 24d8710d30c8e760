import { RECIPE_ENTRY } from '../../formats/arrays/npz.ts';
import { npyHeader } from '../../formats/npy-write.ts';
import type { Column, VectorColumn } from '../../formats/table.ts';
import { batchesOf, type Chunks, type Reporting } from '../files/chunks.ts';
import { recipeBytes } from '../recipe.ts';
import type { Exportable } from '../subset/exportable.ts';
import { indexColumn } from '../subset/lists.ts';
import { freeName } from '../subset/verdicts.ts';
import { EntryNames, type Entry } from './entries.ts';
import { fitsInt64, isWhole, textAt } from './values.ts';
import { zipChunks } from './zip.ts';

/** How a column is stored as a numpy array. */
interface Layout {
  descr: string;
  /** Of one row. */
  shape?: number[];
  width?: number;
  encode(rows: number[]): ArrayBufferView;
}

/** An array for each column, then `index`, then the recipe. None holds objects, so none needs pickle. */
export function npzChunks(
  { rowCount, recipe, task, labelColumn }: Exportable,
  columns: Column[],
  rows: Int32Array,
  { job, warnings }: Reporting,
): Chunks {
  const all = [...columns, indexColumn(freeName('index', columns, warnings), rowCount)];

  async function* array({ descr, shape = [], width = 1, encode }: Layout, at: number): Chunks {
    const share = {
      progress: (stage: string, fraction: number) =>
        job.progress(stage, (at + fraction) / all.length),
    };
    yield npyHeader(descr, [rows.length, ...shape]);
    for await (const batch of batchesOf(rows, share, () => width)) {
      const { buffer, byteOffset, byteLength } = encode(batch);
      yield Buffer.from(buffer, byteOffset, byteLength);
    }
  }

  async function* entries(): AsyncGenerator<Entry> {
    const names = new EntryNames();
    for (const [at, column] of all.entries()) {
      // A loss for numbers or multi-hot rows minds their type, whereas classes are always indices.
      const isTarget = column === labelColumn && task !== 'classification';
      const layout = (isTarget && sourceLayout(column)) || layoutOf(column, rows);
      yield {
        name: names.claim([`${column.name}.npy`]),
        content: array(layout, at),
        // Text is padded to its longest row.
        compressible: layout.descr.startsWith('<U'),
      };
    }
    yield { name: RECIPE_ENTRY, content: recipeBytes(await recipe()), compressible: true };
  }
  return zipChunks(entries());
}

const ARRAYS: Partial<
  Record<string, { from(values: number[]): ArrayBufferView & ArrayLike<number | bigint> }>
> = {
  b1: Uint8Array,
  u1: Uint8Array,
  i1: Int8Array,
  u2: Uint16Array,
  i2: Int16Array,
  u4: Uint32Array,
  i4: Int32Array,
  i8: { from: (values) => BigInt64Array.from(values, (value) => BigInt(Math.trunc(value) || 0)) },
  f4: Float32Array,
  f8: Float64Array,
};

/** In the type of the array that the column came from; undefined if that cannot hold it now. */
function sourceLayout(column: Column): Layout | undefined {
  const { dtype = '' } = column;
  const type = ARRAYS[dtype];
  if (!type || (column.kind !== 'number' && column.kind !== 'vector')) return undefined;
  const { values } = column;
  const fits = (value: number): boolean => Number(type.from([value])[0]) === value;
  if (!dtype.startsWith('f') && ![...new Set(values)].every(fits)) return undefined;
  const { shape = [], width = 1 } = column.kind === 'vector' ? column : {};
  const rowOf = (row: number): number[] => [...values.subarray(row * width, (row + 1) * width)];
  const descr = (dtype.endsWith('1') ? '|' : '<') + dtype;
  return { descr, shape, width, encode: (batch) => type.from(batch.flatMap(rowOf)) };
}

function layoutOf(column: Column, rows: Int32Array): Layout {
  if (column.kind === 'vector') return vectorLayout(column);
  if (column.kind === 'number' && !column.strays?.size) {
    const { values } = column;
    const picked = (batch: number[]): number[] => batch.map((row) => values[row]);
    if (isWhole(column) && !values.includes(NaN)) {
      return { descr: '<i8', encode: (batch) => BigInt64Array.from(picked(batch), BigInt) };
    }
    return values instanceof Float32Array
      ? { descr: '<f4', encode: (batch) => new Float32Array(picked(batch)) }
      : { descr: '<f8', encode: (batch) => new Float64Array(picked(batch)) };
  }

  const text = (row: number): string => textAt(column, row) ?? '';
  if (column.kind === 'text') {
    const { spells, values } = column;
    if (spells === 'boolean' && values.every((value) => value === 'true' || value === 'false')) {
      const bit = (row: number): number => Number(values[row] === 'true');
      return { descr: '|b1', encode: (batch) => Uint8Array.from(batch, bit) };
    }
    if (spells === 'integer' && values.every((value) => fitsInt64(value ?? ''))) {
      return { descr: '<i8', encode: (batch) => BigInt64Array.from(batch.map(text), BigInt) };
    }
  }
  return textLayout(text, rows);
}

function vectorLayout({ values, shape, width }: VectorColumn): Layout {
  const bytes = values instanceof Uint8Array;
  return {
    descr: bytes ? '|u1' : '<f4',
    shape,
    width,
    encode(batch) {
      const gathered = new (bytes ? Uint8Array : Float32Array)(batch.length * width);
      batch.forEach((row, at) => {
        gathered.set(values.subarray(row * width, (row + 1) * width), at * width);
      });
      return gathered;
    },
  };
}

function textLayout(text: (row: number) => string, rows: Int32Array): Layout {
  let width = 1;
  for (const row of rows) {
    if (text(row).length > width) width = Math.max(width, [...text(row)].length);
  }
  return {
    descr: `<U${width}`,
    width,
    encode(batch) {
      const codes = new Uint32Array(batch.length * width);
      batch.forEach((row, position) => {
        let at = position * width;
        for (const character of text(row)) codes[at++] = character.codePointAt(0) ?? 0;
      });
      return codes;
    },
  };
}
