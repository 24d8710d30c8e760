import type { OpenOptions, Preview } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { positions } from '../compute/order.ts';
import { cellText, describeColumn } from './cells.ts';
import { classWarnings, countClasses } from './classes.ts';
import { createDataset, requireFeatures, type Dataset } from './dataset.ts';
import { allowedRoles, assignRoles } from './roles.ts';
import type { Sources } from './sources.ts';

const EXAMPLES = 3;
const EXAMPLE_LENGTH = 80;

/** Roles that do not work are a `problem`, not an error: the curator can still change them. */
export function previewOf(sources: Sources, options: OpenOptions): Preview {
  let dataset: Dataset | undefined;
  let problem: string | null = null;
  try {
    dataset = createDataset(sources, options);
    requireFeatures(dataset);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = error.message;
  }
  const { name, rowCount } = sources;
  const roles = dataset?.roles ?? assignRoles(sources, options);
  const classes = dataset ? countClasses(dataset.labels, positions(rowCount)) : [];
  const columns = sources.columns.map((column) => ({
    name: column.name,
    file: column.table.file,
    holds: describeColumn(column),
    examples: Array.from({ length: Math.min(EXAMPLES, rowCount) }, (_, row) =>
      cellText(column, row).slice(0, EXAMPLE_LENGTH),
    ),
    role: roles.get(column) ?? 'ignore',
    allowedRoles: allowedRoles(column),
  }));
  const warnings = [...(dataset ?? sources).warnings, ...classWarnings(classes, rowCount)];
  return { name, rowCount, columns, label: dataset?.label ?? null, classes, warnings, problem };
}
