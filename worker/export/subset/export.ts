import { InputError, UsageError } from '../../../protocol/errors.ts';
import { checkChoice, exportContents } from '../../../protocol/exports.ts';
import type { ExportChoice, ExportContent } from '../../../protocol/exports.ts';
import { quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { STAGE, toTheEnd, type Chunks, type Reporting } from '../files/chunks.ts';
import { writeChunks, type Destination } from '../files/write-file.ts';
import { writeFolder } from '../files/write-folder.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { pictureEntries } from '../pictures/pictures.ts';
import { recipeBytes, withExport } from '../recipe.ts';
import { csvChunks } from '../writers/csv.ts';
import type { Entry } from '../writers/entries.ts';
import { asJsonArray, jsonLinesChunks } from '../writers/json-lines.ts';
import { addedColumns } from './corrections.ts';
import type { Exportable } from './exportable.ts';
import { indexColumn, listChunks } from './lists.ts';
import { holdsMasks, maskColumns, NO_PLACE_FOR_MASKS } from './masks.ts';
import { verbatimChunks } from './verbatim.ts';
import { verdictColumns, weightColumns } from './verdicts.ts';

const wanting: Partial<Record<ExportContent, string>> = {
  ids: 'No column has the role "id", so there are no ids to export.',
  files: 'The dataset has no picture files to list.',
  pictures: 'The dataset has no pictures to export.',
};

export function exportableContents({
  idColumn,
  pictures,
}: Pick<Exportable, 'idColumn' | 'pictures'>): ExportContent[] {
  const offered: Partial<Record<ExportContent, boolean>> = {
    ids: idColumn !== undefined,
    files: pictures?.kind === 'image' && pictures.values.some((path) => path !== null),
    pictures: pictures !== undefined,
  };
  return exportContents.filter((content) => offered[content] ?? true);
}

/**
 * Writes to a path, whole or not at all and never over a source, or to a stream, which is left
 * open. `choice.recipe` names a file for the recipe. Resolves to warnings for the curator.
 */
export async function writeExport(
  selected: Exportable,
  choice: ExportChoice & { recipe?: string },
  target: Destination,
  job: Job,
): Promise<string[]> {
  checkChoice(choice);
  const source: Exportable = {
    ...selected,
    recipe: async () => withExport(await selected.recipe(), choice, selected.kept),
  };
  if (!exportableContents(source).includes(choice.content)) {
    throw new InputError(wanting[choice.content] ?? 'There is nothing to export.');
  }
  job.progress(STAGE, 0);
  const report: Reporting = { job, warnings: [] };
  if (
    source.weights &&
    choice.side === 'kept' &&
    ['txt', 'npy', 'folder', 'zip'].includes(choice.format)
  ) {
    report.warnings.push(
      "This format has no place for the method's weights, which training should use. Export to .csv or .json for them.",
    );
  }
  if (source.masks && choice.side === 'kept' && !holdsMasks(choice)) {
    report.warnings.push(NO_PLACE_FOR_MASKS);
  }
  if (choice.format === 'folder') {
    if (typeof target !== 'string') {
      throw new UsageError('Pictures need a place to go: name a folder or a .zip file.');
    }
    await writeFolder(target, toTheEnd(entriesOf(source, choice, report), job), source.sourcePaths);
  } else {
    await writeChunks(target, chunksOf(source, choice, report), source.sourcePaths, job);
  }
  if (choice.recipe !== undefined)
    await writeChunks(choice.recipe, recipeBytes(await source.recipe()), source.sourcePaths, job);
  return report.warnings;
}

async function* entriesOf(
  source: Exportable,
  { side }: ExportChoice,
  report: Reporting,
): AsyncGenerator<Entry> {
  if (source.pictures) yield* pictureEntries(source, source.pictures, source[side], report);
}

async function* chunksOf(source: Exportable, choice: ExportChoice, report: Reporting): Chunks {
  const { idColumn, pictures, rowCount } = source;
  switch (choice.content) {
    case 'indices':
      return yield* listChunks(source, indexColumn('index', rowCount), choice, report);
    case 'ids':
      return idColumn && (yield* listChunks(source, idColumn, choice, report));
    case 'files':
      return pictures && (yield* listChunks(source, { ...pictures, name: 'file' }, choice, report));
    case 'subset':
    case 'table':
      return yield* rowChunks(source, choice, report);
    case 'pictures':
      return yield* (await import('../writers/zip.ts')).zipChunks(
        entriesOf(source, choice, report),
      );
  }
}

async function* rowChunks(source: Exportable, choice: ExportChoice, report: Reporting): Chunks {
  const { content, format, side } = choice;
  if (format === 'json') {
    return yield* asJsonArray(rowChunks(source, { ...choice, format: 'jsonl' }, report));
  }
  const everyRow = content === 'table';
  const rows = everyRow ? new Int32Array(source.rowCount).map((_, row) => row) : source[side];
  const verdicts = everyRow
    ? verdictColumns(source, report.warnings)
    : side === 'kept'
      ? weightColumns(source, source.columns, report.warnings)
      : [];
  const isMasked = (everyRow || side === 'kept') && holdsMasks(choice);
  const masks = isMasked ? maskColumns(source, source.columns, report.warnings) : [];
  const added = [...addedColumns(source.corrections), ...verdicts, ...masks];
  report.warnings.push(...(source.corrections?.warnings ?? []));
  const verbatim = verbatimChunks(source, format, rows, added, report);
  if (verbatim) return yield* verbatim;

  const columns = [...source.columns, ...added];
  if (format === 'parquet') {
    const { parquetChunks } = await import('../parquet/parquet.ts');
    return yield* parquetChunks(source, columns, rows, report);
  }
  for (const { name } of columnsWithoutFiles(source)) {
    report.warnings.push(
      `The pictures in ${quoted(name)} have no files of their own, and only their names were ` +
        'written. To keep them, export to Parquet or export the pictures.',
    );
  }
  if (format === 'npz') {
    return yield* (await import('../writers/npz.ts')).npzChunks(source, columns, rows, report);
  }
  yield* (format === 'csv' ? csvChunks : jsonLinesChunks)(columns, rows, report);
}
