import { offerOf } from '../protocol/dataset/dataset.ts';
import type { ColumnPreview, OpenOptions, Preview, Role } from '../protocol/dataset/dataset.ts';
import { emptyCellsNote, pointerTo, rangeOf } from '../protocol/dataset/target-words.ts';
import { describeLabel } from '../protocol/dataset/tasks.ts';
import { InputError } from '../protocol/errors.ts';
import { describeColumn } from './dataset/cells.ts';
import { classWarnings, countLabels, countSplits } from './dataset/classes.ts';
import { columnsWith, createDataset, needsEmbedding, type Dataset } from './dataset/dataset.ts';
import { labelValues } from './dataset/label-values.ts';
import { likelyMeasure } from './dataset/roles/guess-target.ts';
import { allowedRoles, assignRoles } from './dataset/roles/roles.ts';
import type { SourceColumn } from './dataset/sources/piece.ts';
import type { Sources } from './dataset/sources/sources.ts';
import { isFlagColumn } from './dataset/tasks/flags.ts';
import { allowedTasks, taskOf } from './dataset/tasks/guess-task.ts';
import { readableText } from './dataset/texts.ts';
import { listEncoders } from './features/encoders/offers.ts';
import { describeFeatures, settled } from './features/plan.ts';

const EXAMPLES = 3;
const EXAMPLE_LENGTH = 80;

function columnPreview(
  column: SourceColumn,
  role: Role,
  { rowCount, boxes }: Sources,
): ColumnPreview {
  const holdsBoxes = boxes !== undefined && column.role === 'label';
  const examples = Array.from({ length: Math.min(EXAMPLES, rowCount) }, (_, row) => {
    const text = readableText(column, row);
    return (holdsBoxes && text ? describeLabel('detection', text) : text).slice(0, EXAMPLE_LENGTH);
  });
  const { name, file } = column;
  return {
    name,
    file,
    holds: holdsBoxes ? 'boxes' : describeColumn(column),
    ...(column.kind === 'vector' && { shape: column.shape }),
    ...(column.fromRecording && { isRecorded: true }),
    ...(isFlagColumn(column) && { isFlag: true }),
    examples,
    role,
    // Where boxes have been read, they alone can be the label.
    allowedRoles: allowedRoles(column).filter((each) => each !== 'label' || !boxes || holdsBoxes),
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
  const { all, chosen } = assignRoles(sources, options);
  const labelColumns = columnsWith({ sources, roles: all }, 'label');
  const shown = dataset ?? { sources, roles: all };
  const task = dataset?.task ?? taskOf(labelColumns, sources, options, chosen);
  const suggestedLabel =
    labelColumns.length === 0
      ? likelyMeasure(columnsWith(shown, 'features', 'score'))?.name
      : undefined;
  // The dialog has controls in place of these.
  const offers = [
    candidates && offerOf(candidates),
    suggestedLabel && pointerTo(suggestedLabel),
    emptyCellsNote(dataset?.emptyCells ?? 0),
  ];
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
    columns: shown.sources.columns.map((column) =>
      columnPreview(column, shown.roles.get(column) ?? 'ignore', sources),
    ),
    task,
    tasks: allowedTasks(labelColumns, sources),
    classes: dataset ? countLabels(dataset) : [],
    range: dataset && rangeOf(labelValues(task, dataset.labels)),
    emptyCells: dataset?.emptyCells,
    boxLayout: task === 'detection' ? sources.boxes?.layout : undefined,
    suggestedLabel,
    features,
    encoders: embeds ? listEncoders({ fast: true }).filter((offer) => offer.embeds === embeds) : [],
    recommended,
    candidates,
    warnings: warnings.filter((warning) => !offers.includes(warning)),
    problem,
  };
}
