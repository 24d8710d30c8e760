import { listed, quoted } from '../../protocol/words.ts';
import { createMatrix, spans, type Matrix } from '../compute/matrix.ts';
import type { NumberColumn } from '../formats/table.ts';
import { describeNonFinite, type Block } from './block.ts';

/** Columns are copied a stretch of rows at a time, which stays in the processor's cache. */
const COPY_ROWS = 256;
const ORIGIN = { rows: 64, spreads: 16 };

/** Columns such as e0, e1, e2 ... are one vector: a gap there is damage, not a missing answer. */
function spellOneVector(columns: NumberColumn[]): boolean {
  const stems = new Set(columns.map(({ name }) => name.replace(/\d+/g, '#')));
  return columns.length > 1 && stems.size === 1 && !stems.has('column #');
}

function median(values: Float64Array | Float32Array): number {
  const known = values.filter(Number.isFinite).sort();
  return known.length > 0 ? known[known.length >> 1] : 0;
}

function faultsOf(columns: NumberColumn[], isVector: boolean): Map<number, string> {
  const faults = new Map<number, string>();
  const gaps = new Int32Array(columns[0].values.length);
  for (const { name, values, strays } of columns) {
    for (let row = 0; row < values.length; row++) {
      if (Number.isFinite(Math.fround(values[row])) || faults.has(row)) continue;
      const stray = strays?.get(row);
      if (stray !== undefined) faults.set(row, `${quoted(stray)} in ${name} is not a number`);
      else if (isVector || !Number.isNaN(values[row])) {
        faults.set(row, `${name} is ${describeNonFinite(values[row])}`);
      } else if (++gaps[row] === columns.length && columns.length > 1) {
        faults.set(row, 'every number is missing');
      }
    }
  }
  return faults;
}

/** The median of a few rows where they lie close together far from 0, as times do; otherwise 0. */
function originOf({ values }: NumberColumn, rows: Int32Array): number {
  const step = Math.ceil(rows.length / ORIGIN.rows);
  const some = Float64Array.from(
    { length: rows.length / step },
    (_, at) => values[rows[at * step]],
  );
  const middle = median(some);
  const spread = median(some.map((value) => Math.abs(value - middle)));
  return Math.abs(middle) > ORIGIN.spreads * spread ? middle : 0;
}

/** In a table a gap takes its column's median, and a further column records that it was a gap. */
export function numbersBlock(columns: NumberColumn[], kind: 'vector' | 'numbers'): Block {
  const faults = faultsOf(columns, kind === 'vector' || spellOneVector(columns));
  const gappy = columns.filter(({ values }) =>
    values.some((value, row) => Number.isNaN(value) && !faults.has(row)),
  );
  const names = listed(gappy.map(({ name }) => name));
  const copied = (rows: Int32Array, origins: number[]): Matrix => {
    const matrix = createMatrix(rows.length, columns.length + gappy.length);
    const { data, columns: width } = matrix;
    for (const { start, end } of spans(rows.length, COPY_ROWS)) {
      columns.forEach(({ values }, column) => {
        for (let at = start; at < end; at++)
          data[at * width + column] = values[rows[at]] - origins[column];
      });
    }
    gappy.forEach((column, position) => {
      const [own, filler] = [columns.indexOf(column), median(column.values)];
      for (let at = 0; at < rows.length; at++) {
        if (!Number.isNaN(column.values[rows[at]])) continue;
        data[at * width + own] = filler - origins[own];
        data[at * width + columns.length + position] = 1;
      }
    });
    return matrix;
  };
  return {
    kind,
    width: columns.length + gappy.length,
    warnings: gappy.length > 0 ? [`Missing numbers take their column's median in: ${names}.`] : [],
    scaling: 'auto',
    fault: (row) => faults.get(row),
    values: (rows) =>
      copied(
        rows,
        columns.map(() => 0),
      ),
    shifted: (rows) =>
      copied(
        rows,
        columns.map((column) => originOf(column, rows)),
      ),
  };
}
