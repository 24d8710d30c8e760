import type { DatasetSummary } from '../protocol/dataset.ts';
import { classWarnings, countClasses, countSplits } from './dataset/classes.ts';
import { columnsWith, idColumnOf, pictureColumn, type Dataset } from './dataset/dataset.ts';
import { corruptedRows } from './dataset/sample.ts';
import { exportableContents } from './export/export.ts';
import type { Features } from './features/features.ts';
import { bySourceRow, type Pool } from './features/pool.ts';
import { listMethods, unavailability } from './methods/registry.ts';
import { shownColumns } from './row-details.ts';

export function summarise(
  dataset: Dataset,
  features: Features,
  pool: Pool,
  device: string,
): DatasetSummary {
  const { sources, label, labels } = dataset;
  const { name, rowCount } = sources;
  const [pictures, splits] = [pictureColumn(dataset), countSplits(dataset)];
  return {
    name,
    rowCount,
    dimensions: features.matrix.columns,
    features: features.description,
    label,
    classes: countClasses(labels),
    labels: labels.ofRow.slice(),
    splits,
    training:
      splits.train < rowCount ? dataset.splitOfRow.map((split) => Number(split === 0)) : null,
    excluded: features.excluded,
    warnings: [
      ...dataset.warnings,
      ...features.warnings,
      ...classWarnings(labels, pool.sourceRows),
    ],
    scores: Array.from(pool.scores, ([column, values]) => ({
      name: column,
      help: 'Your column.',
      values: bySourceRow(pool, values, rowCount),
    })),
    hasPictures: pictures !== undefined,
    shownColumns: shownColumns(dataset).map((column) => column.name),
    textColumns: columnsWith(dataset, 'text').length,
    exports: exportableContents({ idColumn: idColumnOf(dataset), pictures }),
    corrupted: sources.isSample ? corruptedRows(sources, label) : null,
    methods: listMethods().map((info) => ({ ...info, unavailable: unavailability(info, pool) })),
    device,
  };
}
