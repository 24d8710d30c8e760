import type { ExportChoice } from '../../../protocol/exports.ts';
import { quoted } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import type { Column } from '../../formats/table.ts';
import { addedColumns } from '../corrections/corrections.ts';
import type { Chunks, Reporting } from '../files/chunks.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { csvChunks } from '../writers/csv.ts';
import { asJsonArray, jsonLinesChunks } from '../writers/json-lines.ts';
import type { Exportable } from './exportable.ts';
import { holdsMasks, maskColumns } from './masks.ts';
import { filesFor } from './source-files.ts';
import { withSourceValues } from './source-values.ts';
import { verbatimChunks } from './verbatim.ts';
import { verdictColumns, weightColumns } from './verdicts.ts';

/** The columns that an export puts after the dataset's own. */
export function extraColumns(
  source: Exportable,
  choice: ExportChoice,
  warnings: string[],
): Column[] {
  const [{ columns, corrections }, everyRow] = [source, choice.content === 'table'];
  const verdicts = everyRow
    ? verdictColumns(source, warnings)
    : choice.side === 'kept'
      ? weightColumns(source, columns, warnings)
      : [];
  const isMasked = (everyRow || choice.side === 'kept') && holdsMasks(choice);
  const masks = isMasked ? maskColumns(source, columns, warnings) : [];
  warnings.push(...(corrections?.warnings ?? []), ...(corrections?.history?.warnings ?? []));
  return [...addedColumns(corrections), ...verdicts, ...masks];
}

/** A subset or the whole table, as one file. */
export async function* rowChunks(
  source: Exportable,
  choice: ExportChoice,
  report: Reporting,
): Chunks {
  const { content, format, side } = choice;
  if (format === 'json') {
    return yield* asJsonArray(rowChunks(source, { ...choice, format: 'jsonl' }, report));
  }
  const rows = content === 'table' ? positions(source.rowCount) : source[side];
  const [files, extra] = [filesFor(source, content), extraColumns(source, choice, report.warnings)];
  if (format === 'parquet' || format === 'arrow') {
    const { columnarWriter } = await import('./columnar.ts');
    return yield* (await columnarWriter(source, content, rows, extra, report))[format](rows);
  }
  const verbatim = verbatimChunks(source, files, format, rows, extra, report);
  if (verbatim) return yield* verbatim;

  for (const { name } of columnsWithoutFiles(source)) {
    report.warnings.push(
      `The pictures in ${quoted(name)} have no files of their own, and only their names were ` +
        'written. To keep them, export to Parquet or export the pictures.',
    );
  }
  if (format === 'npz') {
    const { npzChunks } = await import('../writers/npz.ts');
    return yield* npzChunks(source, [...source.columns, ...extra], rows, report);
  }
  const columns = [...(await withSourceValues(source, files, rows, report.job)), ...extra];
  yield* (format === 'csv' ? csvChunks : jsonLinesChunks)(columns, rows, report);
}
