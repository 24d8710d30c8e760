import { offerOf } from '../protocol/dataset/dataset.ts';
import type { ColumnPreview, OpenOptions, Preview, Role } from '../protocol/dataset/dataset.ts';
import { InputError } from '../protocol/errors.ts';
import { describeColumn } from './dataset/cells.ts';
import { classWarnings, countLabels, countSplits } from './dataset/classes.ts';
import { createDataset, needsEmbedding, type Dataset } from './dataset/dataset.ts';
import { allowedRoles, assignRoles } from './dataset/roles/roles.ts';
import type { SourceColumn } from './dataset/sources/piece.ts';
import type { Sources } from './dataset/sources/sources.ts';
import { readableText } from './dataset/texts.ts';
import { listEncoders } from './features/encoders/offers.ts';
import { describeFeatures, settled } from './features/plan.ts';

const EXAMPLES = 3;
const EXAMPLE_LENGTH = 80;

function columnPreview(column: SourceColumn, role: Role, rowCount: number): ColumnPreview {
  const examples = Array.from({ length: Math.min(EXAMPLES, rowCount) }, (_, row) =>
    readableText(column, row).slice(0, EXAMPLE_LENGTH),
  );
  const { name, file } = column;
  return {
    name,
    file,
    holds: describeColumn(column),
    ...(column.kind === 'vector' && { shape: column.shape }),
    ...(column.fromRecording && { isRecorded: true }),
    examples,
    role,
    allowedRoles: allowedRoles(column),
  };
}

/** Choices that do not work are a `problem`, not an error: the curator can still change them. */
export async function previewOf(
  sources: Sources,
  options: OpenOptions,
  threads = 1,
): Promise<Preview> {
  let dataset: Dataset | undefined;
  let [features, problem]: (string | null)[] = [null, null];
  try {
    dataset = createDataset(sources, options);
    features = await describeFeatures(await settled(dataset));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = error.message;
  }
  const { name, rowCount, candidates } = sources;
  const roles = dataset?.roles ?? assignRoles(sources, options).all;
  const embeds = dataset ? needsEmbedding(dataset) : null;
  const warnings = dataset
    ? [...dataset.warnings, ...classWarnings(dataset, dataset.trainingRows)]
    : sources.warnings;
  const recommended =
    dataset && embeds
      ? await (await import('./features/recommend.ts')).recommendEncoder(dataset, threads)
      : undefined;
  return {
    name,
    rowCount,
    splits: dataset ? countSplits(dataset) : { train: rowCount, validation: 0, test: 0 },
    columns: sources.columns.map((column) =>
      columnPreview(column, roles.get(column) ?? 'ignore', rowCount),
    ),
    task: dataset?.task ?? options.task ?? 'none',
    classes: dataset ? countLabels(dataset) : [],
    features,
    encoders: embeds ? listEncoders({ fast: true }).filter((offer) => offer.embeds === embeds) : [],
    recommended,
    candidates,
    warnings: warnings.filter((warning) => !candidates || warning !== offerOf(candidates)),
    problem,
  };
}
