import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ExportContent, ExportFormat } from '../../../protocol/exports.ts';
import type { Recipe } from '../../../protocol/methods/results.ts';
import { Job } from '../../compute/job.ts';
import { folder } from '../../formats/files.fixture.ts';
import type { Column, NumberColumn, Table, TextColumn, VectorColumn } from '../../formats/table.ts';
import { writeExport } from './export.ts';
import type { Exportable } from './exportable.ts';

export const recipe = { winnow: '1.0.0', method: 'random', seed: 7 } as Recipe;

export function emptyFolder(): string {
  return mkdtempSync(join(folder, 'export-'));
}

export function numbers(name: string, values: number[], more = {}): NumberColumn {
  return { kind: 'number', name, values: Float64Array.from(values), ...more };
}

export function texts(
  name: string,
  values: (string | null)[],
  more: Partial<TextColumn> = {},
): TextColumn {
  return { kind: 'text', name, values, ...more };
}

export function vectors(
  name: string,
  shape: number[],
  values: VectorColumn['values'],
): VectorColumn {
  return { kind: 'vector', name, shape, width: shape.reduce((a, b) => a * b), values };
}

/** A selection that keeps `kept`, or else every row, and drops the rest. */
export function selection(
  columns: Column[],
  kept?: number[],
  more: Partial<Exportable> = {},
): Exportable {
  const [first] = columns;
  const rowCount = more.rowCount ?? first.values.length / ('width' in first ? first.width : 1);
  const rows = new Int32Array(rowCount).map((_, row) => row);
  const chosen = new Set(kept ?? rows);
  return {
    rowCount,
    columns,
    stack: undefined,
    sourcePaths: [],
    idColumn: undefined,
    task: 'classification',
    labelColumn: undefined,
    className: () => null,
    pictures: undefined,
    kept: rows.filter((row) => chosen.has(row)),
    dropped: rows.filter((row) => !chosen.has(row)),
    scores: [],
    recipe: async () => recipe,
    ...more,
  };
}

export function stacked(stack: Table[], kept?: number[], more = {}): Exportable {
  const rowCount = stack.reduce((sum, table) => sum + table.rowCount, 0);
  return selection(stack[0].columns, kept, { stack, rowCount, ...more });
}

export async function exported(
  source: Exportable,
  content: ExportContent,
  format: ExportFormat,
): Promise<{ path: string; bytes: Buffer; text: string; warnings: string[] }> {
  const path = join(emptyFolder(), `out.${format}`);
  const warnings = await writeExport(source, { content, format, side: 'kept' }, path, new Job());
  const bytes = format === 'folder' ? Buffer.alloc(0) : readFileSync(path);
  return { path, bytes, text: bytes.toString(), warnings };
}

/** Three rows of every kind of column, with a gap in the last row. */
export function everyKind(): Column[] {
  return [
    numbers('count', [1, -2, 3]),
    numbers('price', [0.1, 2, NaN]),
    numbers('age', [30, NaN, NaN], { strays: new Map([[1, 'unknown']]) }),
    texts('note', ['a, "b"\nc', '😀é', null]),
    texts('flag', ['true', 'false', 'true'], { spells: 'boolean' }),
    texts('big', ['9007199254740993', '-1', '0'], { spells: 'integer' }),
    texts('meta.source', ['web', 'book', null], { path: ['meta', 'source'] }),
    texts('chat', ['[{"role":"user","n":1}]', '[]', null], { spells: 'json' }),
    vectors('vector', [2], Float32Array.of(0.1, -2, 3, 4, NaN, NaN)),
    vectors('pixels', [2, 2], Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 255)),
  ];
}
