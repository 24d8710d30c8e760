import type { ExportContent } from '../../../protocol/exports.ts';
import type { Column } from '../../formats/table.ts';
import { arrowOfParquet, parquetOfArrow } from '../arrow/convert.ts';
import { cutArrow } from '../arrow/cut.ts';
import { arrowFile, type Batch } from '../arrow/ipc.ts';
import type { Chunks, Reporting } from '../files/chunks.ts';
import { cutParquet } from '../parquet/cut.ts';
import { builtParts } from '../parquet/parquet.ts';
import { parquetFile, type Part } from '../parquet/part.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { RECIPE_KEY } from '../recipe.ts';
import { layoutOf } from '../stored/layout.ts';
import { storedFormatOf } from '../stored/formats.ts';
import type { Exportable } from './exportable.ts';
import { filesFor } from './source-files.ts';
import { withSourceValues } from './source-values.ts';

/** The first byte of Arrow's stream form. */
const STREAM_MARK = 0xff;

/** Each call writes some ascending rows, and all calls give the same schema. */
export type ColumnarWriter = Record<'parquet' | 'arrow', (rows: Int32Array) => Chunks>;

/**
 * Parquet and Arrow files are cut in their own format, and then converted if the other is wanted.
 * Other sources are encoded as Parquet. `allRows` are those that any call will ask for.
 */
export async function columnarWriter(
  source: Exportable,
  content: ExportContent,
  allRows: Int32Array,
  extra: Column[],
  report: Reporting,
): Promise<ColumnarWriter> {
  const [files, { job, warnings }] = [filesFor(source, content), report];
  const notes = new Map([[RECIPE_KEY, JSON.stringify(await source.recipe())]]);
  // Hugging Face reads only the stream form, and Feather readers only the file form.
  const isStream = content === 'dataset' || files[0]?.origin?.source.head[0] === STREAM_MARK;
  const form = isStream ? 'stream' : 'file';
  const ofParts = (parts: (rows: Int32Array) => AsyncIterable<Part>): ColumnarWriter => ({
    parquet: (rows) => parquetFile(parts(rows), notes),
    arrow: (rows) => arrowFile(arrowOfParquet(parts(rows)), form, notes),
  });
  const ofBatches = (batches: (rows: Int32Array) => AsyncIterable<Batch>): ColumnarWriter => ({
    parquet: (rows) => parquetFile(parquetOfArrow(batches(rows)), notes),
    arrow: (rows) => arrowFile(batches(rows), form, notes),
  });

  const formats = new Set(files.map(storedFormatOf));
  const [format] = formats;
  if (format && formats.size === 1) {
    const layout = await layoutOf(source, files, await format.load(), allRows, extra, report);
    if (layout && format.name === 'parquet')
      return ofParts((rows) => cutParquet(layout, rows, report));
    if (layout) return ofBatches((rows) => cutArrow(layout, rows, report));
  } else if (formats.size > 1) {
    warnings.push(
      "The dataset's files are in different formats, so the columns have the types that Winnow read them as.",
    );
  }
  const own = (await withSourceValues(source, files, allRows, job)).filter(
    (_, at) => content === 'table' || source.columns[at] !== source.splitColumn,
  );
  // A dataset folder has to work wherever it is taken, so it holds even pictures that have files.
  const pictures =
    content === 'dataset'
      ? own.filter((column) => column.kind === 'image')
      : columnsWithoutFiles(source);
  return ofParts((rows) => builtParts([...own, ...extra], pictures, rows, report));
}
