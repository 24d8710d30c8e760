import { InputError, UsageError } from '../../../protocol/errors.ts';
import { checkChoice, exportContents, holdsLabels, writesCsv } from '../../../protocol/exports.ts';
import type {
  ExportChoice,
  ExportContent,
  FormulaFinding,
  FormulaRule,
} from '../../../protocol/exports.ts';
import type { Job } from '../../compute/job.ts';
import { STAGE, toTheEnd, type Chunks, type Reporting } from '../files/chunks.ts';
import { protectSources } from '../files/protect-sources.ts';
import { writeChunks, type Destination } from '../files/write-file.ts';
import { writeFolder } from '../files/write-folder.ts';
import { labelCellsOf } from '../pictures/metadata.ts';
import { pictureEntries } from '../pictures/pictures.ts';
import { recipeBytes, withExport } from '../recipe.ts';
import { isFormula } from '../writers/csv.ts';
import type { Entry } from '../writers/entries.ts';
import type { Exportable } from './exportable.ts';
import { indexColumn, listChunks } from './lists.ts';
import { holdsMasks, NO_PLACE_FOR_MASKS } from './masks.ts';
import { rowChunks } from './rows.ts';
import { filesFor } from './source-files.ts';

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

/** A choice that changes nothing in this export stays out of its recipe. */
function asChosen(selected: Exportable, choice: ExportChoice): Exportable {
  const { corrections, kept } = selected;
  const labelHistory = choice.labelHistory && holdsLabels(choice.content);
  const formulas = writesCsv(choice) ? choice.formulas : undefined;
  return {
    ...selected,
    corrections: labelHistory ? corrections : corrections && { ...corrections, history: undefined },
    recipe: async () =>
      withExport(await selected.recipe(), { ...choice, formulas, labelHistory }, kept),
  };
}

/** A copy of a CSV is no more of a danger than its source, and a conversion must not make one. */
function usualRule(source: Exportable, { content }: ExportChoice): FormulaRule {
  const files = filesFor(source, content);
  const isCut = files.length > 0 && files.every(({ verbatim }) => verbatim?.format === 'csv');
  return isCut ? 'verbatim' : 'guarded';
}

/** The export's first cell that a spreadsheet would run; null if it has none. Writes nothing. */
export async function findFormula(
  selected: Exportable,
  choice: ExportChoice,
  job: Job,
): Promise<FormulaFinding | null> {
  checkChoice(choice);
  const source = asChosen(selected, choice);
  let cell: string | undefined;
  if (choice.content === 'pictures') {
    // Their metadata.csv has no other text, and the pictures need not be read for it.
    cell = Array.from(source[choice.side])
      .flatMap((row) => labelCellsOf(source, row))
      .filter((name) => typeof name === 'string')
      .find(isFormula);
  } else if (choice.format === 'csv') {
    const guards = (found: string): boolean => Boolean((cell ??= found));
    // Vectors are slow to spell and are never formulas, but a bare list is known by its place.
    const isBareList = source.stack?.some(({ named, verbatim }) => verbatim && !named);
    const columns = source.columns.filter(
      (column, at) =>
        column.kind !== 'vector' || isFormula(column.name) || (at === 0 && isBareList),
    );
    const chunks = chunksOf({ ...source, columns }, choice, { job, warnings: [], guards });
    for await (const chunk of chunks) if (chunk && cell !== undefined) break;
  }
  return cell === undefined ? null : { cell, usual: usualRule(source, choice) };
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
  const source = asChosen(selected, choice);
  if (!exportableContents(source).includes(choice.content)) {
    throw new InputError(wanting[choice.content] ?? 'There is nothing to export.');
  }
  if (choice.recipe !== undefined) await protectSources(choice.recipe, 'file', source.sourcePaths);
  job.progress(STAGE, 0);
  const isGuarded = (choice.formulas ?? usualRule(source, choice)) === 'guarded';
  const isTsv = choice.format === 'csv' && typeof target === 'string' && /\.tsv$/i.test(target);
  const separator = isTsv ? '\t' : undefined;
  const report: Reporting = { job, warnings: [], guards: () => isGuarded, separator };
  if (
    source.weights &&
    choice.side === 'kept' &&
    (['txt', 'npy'].includes(choice.format) ||
      choice.content === 'pictures' ||
      (choice.content === 'dataset' && source.annotated))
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
      const subject = choice.content === 'pictures' ? 'Pictures need' : 'A dataset needs';
      throw new UsageError(`${subject} a place to go: name a folder or a .zip file.`);
    }
    await writeFolder(target, toTheEnd(entriesOf(source, choice, report), job), source.sourcePaths);
  } else {
    await writeChunks(target, chunksOf(source, choice, report), source.sourcePaths, job);
  }
  if (choice.recipe !== undefined)
    await writeChunks(choice.recipe, recipeBytes(await source.recipe()), source.sourcePaths, job);
  return [...new Set(report.warnings)];
}

async function* entriesOf(
  source: Exportable,
  choice: ExportChoice,
  report: Reporting,
): AsyncGenerator<Entry> {
  if (choice.content === 'dataset' && source.annotated) {
    const { layoutEntries } = await import('../layouts/entries.ts');
    yield* layoutEntries(source, source.annotated, choice, report);
  } else if (choice.content === 'dataset') {
    yield* (await import('./dataset-folder.ts')).datasetEntries(source, choice, report);
  } else if (source.pictures) {
    yield* pictureEntries(source, source.pictures, source[choice.side], report);
  }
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
    case 'dataset':
    case 'pictures':
      return yield* (await import('../writers/zip.ts')).zipChunks(
        entriesOf(source, choice, report),
      );
  }
}
