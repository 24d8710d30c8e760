import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Recipe, Selection } from '../../../protocol/methods/results.ts';
import { otherRows, rowsWhere } from '../../compute/order.ts';
import { columnsWith, idColumnOf, pictureColumn, type Dataset } from '../../dataset/dataset.ts';
import type { Edited } from '../../features/edited.ts';
import { hubModelOf } from '../../features/encoders/names.ts';
import type { Pool } from '../../features/pool.ts';
import type { LanguageSubset } from '../../methods/language/language-subset.ts';
import { spelledTokens, tokenIdsOf } from '../../methods/language/row-tokens.ts';
import { poolRows } from '../../methods/pins.ts';
import { correctedColumns, correctionsOf } from '../corrections/corrections.ts';
import type { Exportable, TokenMasks } from './exportable.ts';

export function sourcePathsOf({ sources, options: { encoder } }: Dataset): string[] {
  const isFolder = encoder !== undefined && encoder !== 'auto' && !hubModelOf(encoder);
  return [...sources.files.map(({ path }) => path), ...(isFolder ? [encoder] : [])];
}

export function tokenMasksOf(
  pool: Pool,
  { maskOf, masked }: LanguageSubset,
): TokenMasks | undefined {
  if (!maskOf || !masked) return undefined;
  return {
    origin: masked.origin,
    labelsOf: (row) => maskOf(poolRows(pool, [row])[0]),
    tokensOf: (row) => spelledTokens(masked, row),
    idsOf: masked.tokenIds && ((row) => tokenIdsOf(masked, row)),
  };
}

export function exportableOf(
  edited: Edited,
  selection: Selection,
  scores: ScoreColumn[],
  recipe: () => Promise<Recipe>,
): Exportable {
  return { ...rowsToExport(edited, selection), scores, recipe };
}

/** All of an export that does not depend on how the rows were chosen. */
export function rowsToExport(
  edited: Edited,
  { kept, weights }: Pick<Selection, 'kept' | 'weights'>,
): Omit<Exportable, 'scores' | 'recipe'> {
  const { dataset } = edited;
  const { sources, labels, splitOfRow } = dataset;
  const corrections = correctionsOf(edited);
  return {
    rowCount: sources.rowCount,
    columns: correctedColumns(sources.columns, corrections),
    corrections,
    stack: sources.stack,
    splitOfRow,
    splitColumn: sources.splitColumn,
    sourcePaths: sourcePathsOf(dataset),
    idColumn: idColumnOf(dataset),
    task: dataset.task,
    labelColumn: corrections?.columns[0]?.column ?? columnsWith(dataset, 'label')[0],
    className: (row) => labels.classNames[labels.ofRow[row]] ?? null,
    pictures: pictureColumn(dataset),
    annotated: sources.annotated,
    kept,
    weights,
    dropped: rowsWhere(otherRows(kept, sources.rowCount), (row) => splitOfRow[row] === 0),
    isDiscarded: (row) => edited.isDropped(row),
  };
}
