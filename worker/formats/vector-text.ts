import { quoted } from '../../protocol/words.ts';
import type { Table, TextColumn, VectorColumn } from './table.ts';
import { VectorBuilder } from './vector-text/builder.ts';
import { CUT_SHORT, parseVector } from './vector-text/parse.ts';
import { PROBED_CELLS, vectorShapeOf } from './vector-text/shape.ts';

export { parseVector };

/** Turns each text column whose cells spell vectors of one shape into a vector column. */
export function withVectorCells(table: Table): Table {
  const warnings = [...table.warnings];
  const columns = table.columns.map((column) => {
    if (column.kind !== 'text' || column.spells) return column;
    const cells = probeOf(column);
    if (2 * cells.filter((cell) => parseVector(cell) === CUT_SHORT).length > cells.length) {
      warnings.push(cutShortWarning(table.file, column.name));
      return column;
    }
    const shape = vectorShapeOf(cells);
    return (shape && converted(column, shape)) ?? column;
  });
  return { ...table, columns, warnings: [...new Set(warnings)] };
}

/** Filled cells from all through the column. */
function probeOf({ values }: TextColumn): string[] {
  const filled = values.filter((cell): cell is string => Boolean(cell));
  const stride = Math.ceil(filled.length / PROBED_CELLS);
  return filled.filter((_, at) => at % stride === 0);
}

function converted({ name, path, values }: TextColumn, shape: number[]): VectorColumn | undefined {
  const builder = new VectorBuilder(shape, values.length);
  for (const cell of values) builder.push(cell ?? '');
  return builder.convincing ? { ...builder.finish(name), ...(path && { path }) } : undefined;
}

function cutShortWarning(file: string, name: string): string {
  return (
    `${file}: the vectors in ${quoted(name)} cannot be used, because they were cut short with ` +
    '"..." when they were printed, and most of their values are not in the file. Save them again ' +
    `as lists, with df[${quoted(name)}].map(lambda v: v.tolist()), or as Parquet or .npy.`
  );
}
