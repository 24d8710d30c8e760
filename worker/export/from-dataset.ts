import type { ScoreColumn } from '../../protocol/dataset.ts';
import type { Recipe, Selection } from '../../protocol/results.ts';
import { otherRows } from '../compute/order.ts';
import { columnsWith, idColumnOf, pictureColumn, type Dataset } from '../dataset/dataset.ts';
import type { Exportable } from './exportable.ts';

export function exportableOf(
  dataset: Dataset,
  { kept, weights }: Selection,
  scores: ScoreColumn[],
  recipe: () => Promise<Recipe>,
): Exportable {
  const { sources, labels, splitOfRow } = dataset;
  return {
    rowCount: sources.rowCount,
    columns: sources.columns,
    stack: sources.stack,
    sourcePaths: sources.files.map(({ path }) => path),
    idColumn: idColumnOf(dataset),
    labelColumn: columnsWith(dataset, 'label')[0],
    className: (row) => labels.classNames[labels.ofRow[row]] ?? null,
    pictures: pictureColumn(dataset),
    kept,
    weights,
    dropped: otherRows(kept, sources.rowCount).filter((row) => splitOfRow[row] === 0),
    scores,
    recipe,
  };
}
