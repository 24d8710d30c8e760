import { createMatrix } from '../compute/matrix.ts';
import type { VectorColumn } from '../formats/table.ts';
import { describeNonFinite, type Block } from './block.ts';

export function vectorBlock(column: VectorColumn): Block {
  const { name, width, values } = column;
  return {
    kind: 'vector',
    warnings: [],
    scaling: column.shape.length > 1 ? 'shared' : 'auto',
    fault(row) {
      if (column.faults?.has(row)) return `${name} ${column.faults.get(row)}`.trim();
      if (values instanceof Uint8Array) return undefined;
      const start = row * width;
      let sum = 0;
      for (let at = start; at < start + width; at++) sum += values[at];
      if (Number.isFinite(sum)) return undefined;
      const vector = values.subarray(start, start + width);
      if (vector.every(Number.isNaN)) return `${name} has no vector`;
      const at = vector.findIndex((value) => !Number.isFinite(value));
      return `value ${at} of ${name} is ${describeNonFinite(vector[at])}`;
    },
    values(rows) {
      if (rows.length * width === values.length) return createMatrix(rows.length, width, values);
      const matrix = createMatrix(rows.length, width);
      rows.forEach((row, at) => {
        matrix.data.set(values.subarray(row * width, (row + 1) * width), at * width);
      });
      return matrix;
    },
  };
}
