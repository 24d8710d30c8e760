import type { DatasetSummary } from '../protocol/dataset.ts';
import { classWarnings, countClasses } from './dataset/classes.ts';
import type { Dataset } from './dataset/dataset.ts';
import { shownColumns } from './dataset/row-details.ts';
import { picturesOf } from './dataset/pictures.ts';
import { corruptedRows } from './dataset/sample.ts';
import type { Features } from './features/features.ts';
import { bySourceRow, type Pool } from './features/pool.ts';
import { listMethods, unavailability } from './methods/registry.ts';

export function summarise(
  dataset: Dataset,
  features: Features,
  pool: Pool,
  device: string,
): DatasetSummary {
  const { sources, label, labels } = dataset;
  const { name, rowCount } = sources;
  const classes = countClasses(labels, features.rows);
  return {
    name,
    rowCount,
    dimensions: features.matrix.columns,
    features: features.description,
    label,
    classes,
    labels: labels.ofRow.slice(),
    excluded: features.excluded,
    warnings: [...dataset.warnings, ...features.warnings, ...classWarnings(classes, pool.size)],
    scores: Array.from(pool.scores, ([column, values]) => ({
      name: column,
      help: 'Your column.',
      values: bySourceRow(pool, values, rowCount),
    })),
    hasPictures: picturesOf(dataset) !== undefined,
    shownColumns: shownColumns(dataset).map((column) => column.name),
    corrupted: sources.isSample ? corruptedRows(sources, label) : null,
    methods: listMethods().map((info) => ({ ...info, unavailable: unavailability(info, pool) })),
    device,
  };
}
