import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { FigureTable } from '../../../protocol/methods/diagnostics.ts';
import type { PseudoLabelRequest, PseudoLabels } from '../../../protocol/methods/labelling.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import { resolveParameters, type ValuesOf } from '../../../protocol/methods/parameters.ts';
import { counted, formatCount, listed, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { groupRows, positions, sortedBy } from '../../compute/order.ts';
import { filledClasses, type Pool } from '../../features/pool.ts';
import { requireRoomIn } from '../room.ts';
import { requireTask } from '../task-refusal.ts';
import type { Workspace } from '../workspace.ts';
import { dashCharts } from './charts.ts';
import { fitDash, type DashFit } from './fit.ts';
import { labelledSplit } from './labelled-split.ts';
import { dashParameters } from './parameters.ts';

export const dash: MethodInfo = {
  id: 'dash',
  title: 'Dash',
  kind: 'pseudo-labels',
  summary:
    'When every class has a few labels: proposes labels for the other rows, and admits those that a model holds to under perturbation.',
  citation: 'Dash: Semi-Supervised Learning with Dynamic Thresholding',
  adaptation:
    'A small network learns from the features. The weak view is the row itself; the strong view is one of its neighbours, with some features dropped. The warm-up uses labelled rows only, their loss is measured out of fold, and the ceiling falls by short stages, not epochs. The rows under the last ceiling are the result, less those for which a calibrated network of the labels alone finds another class twice as likely. That network also gives the confidences.',
  caution:
    'With only three or four labels a class, a third or more of the admitted labels can be wrong, and training on them can be worse than on the labels alone. With dozens a class it gains a point or less.',
  needs: ['features', 'labels'],
  choosesSize: true,
  parameters: dashParameters,
};

/** Self-training can drift. A pseudo-label is refused where another class is this much likelier. */
const MOST_ODDS_AGAINST = 2;
/** Below this mean confidence the curator is warned. */
const USABLE_CONFIDENCE = 0.8;

/**
 * The positions in `fit.rows` under the ceiling, and those of them that are not refused. A ceiling
 * above the floor asks for doubtful rows, so then none is.
 */
function screen(
  fit: DashFit,
  limit: number,
  floor: number,
): { under: Int32Array; passed: Int32Array } {
  const [{ losses }, { ofLabel, ofLikeliest }] = [fit.verdicts, fit.confidence];
  const under = positions(losses.length).filter((at) => losses[at] <= limit);
  if (limit > floor) return { under, passed: under };
  const passed = under.filter((at) => MOST_ODDS_AGAINST * ofLabel[at] >= ofLikeliest[at]);
  return { under, passed };
}

/** For each of the pool's classes, its admitted rows, surest first, as positions in `fit.rows`. */
function admit(pool: Pool, fit: DashFit, passed: Int32Array, most: number | null): Int32Array[] {
  const classOf = fit.verdicts.labels.map((label) => fit.classes[label]);
  const doubts = fit.confidence.ofLabel.map((own) => -own);
  return groupRows(passed, classOf, pool.target.classNames.length).map((own) =>
    most === null ? own : sortedBy(own, doubts).subarray(0, most),
  );
}

/** The network's accuracy in percent on held-out rows, before and after the unlabelled rows. */
function heldOutAccuracies(
  { size, target: { labels } }: Pool,
  { predicted, classes }: DashFit,
): number[] {
  return (predicted ? [predicted.alone, predicted.withDash] : []).map(
    (own) => (100 * own.filter((label, row) => classes[label] === labels[row]).length) / size,
  );
}

function accuracyTable(split: string, [alone, withDash]: number[]): FigureTable {
  return {
    type: 'table',
    title: `Accuracy on the ${split} split`,
    columns: ['Trained on', 'Accuracy'],
    rows: [
      ['Labels alone', `${alone.toFixed(1)}%`],
      ['Labels and pseudo-labels', `${withDash.toFixed(1)}%`],
    ],
  };
}

function warningsOf(
  pool: Pool,
  fit: DashFit,
  floor: number,
  [alone, withDash]: number[],
): string[] {
  const empty = pool.target.classNames.filter(
    (_, label) => pool.target.members[label].length === 0,
  );
  return [
    empty.length > 0 &&
      `A class with no label gets no pseudo-labels, and its rows get wrong ones: ${listed(empty.map(quoted))}.`,
    fit.stages[0].ceiling === floor &&
      "The labels' own loss is already under the floor, so the ceiling never fell.",
    withDash < alone &&
      `Pseudo-labels lowered held-out accuracy from ${alone.toFixed(1)}% to ${withDash.toFixed(1)}%.`,
  ].filter((warning) => warning !== false);
}

/** `expected` is the admitted rows' mean confidence. */
function admissionWarnings(pool: Pool, admitted: Int32Array[], expected: number): string[] {
  if (admitted.every((own) => own.length === 0)) return [];
  const starved = pool.target.classNames.filter(
    (_, label) => pool.target.members[label].length > 0 && admitted[label].length === 0,
  );
  return [
    expected < USABLE_CONFIDENCE &&
      `Expect about ${Math.round(100 * (1 - expected))}% of these pseudo-labels to be wrong. Label more rows before you train on them.`,
    starved.length > 0 &&
      `No row was proposed for ${listed(starved.map(quoted))}. Any such rows are left out, or are under other classes.`,
  ].filter((warning) => warning !== false);
}

function explain(fit: DashFit, limit: number, admitted: number, refused: number): string {
  const start =
    fit.folds > 0
      ? `the labels' own loss by ${fit.folds}-fold cross-validation`
      : 'which is assumed because a class has only one label';
  const refusal =
    refused > 0
      ? ` ${counted(refused, 'more was', 'more were')} refused, since a model of your labels alone favours another class.`
      : '';
  return `${formatCount(admitted)} of ${counted(fit.rows.length, 'unlabelled row')} ended with a loss of at most ${limit} and got a pseudo-label.${refusal} The ceiling started from ${fit.labelledLoss.toFixed(2)}, ${start}.`;
}

/** A model's labels for the training rows that have none. Dropped rows take no part. */
export async function pseudoLabels(
  { edited, services }: Workspace,
  request: PseudoLabelRequest,
  job: Job,
): Promise<PseudoLabels> {
  requireRoomIn({ edited }, dash);
  const values = resolveParameters(dashParameters, request.parameters ?? {});
  const parameters = values as ValuesOf<typeof dashParameters>;
  const { training: pool, dataset } = edited;
  const { name, rowCount } = dataset.sources;
  requireTask(dash, pool, dataset);
  if (filledClasses(pool) < 2)
    throw new InputError(`${name}: Dash needs labels in two classes or more to start from.`);
  if (!pool.target.labels.includes(UNLABELLED))
    throw new InputError(`${name}: every training row has a label, so Dash has none to propose.`);

  const split = labelledSplit(edited);
  const context = { ...services, pool, targetPool: split?.pool, seed: request.seed ?? 0, job };
  const fit = await fitDash(context, parameters);
  const limit = parameters.ceiling ?? parameters.floor;
  const { under, passed } = screen(fit, limit, parameters.floor);
  const admitted = admit(pool, fit, passed, parameters.perClass);

  const labels = new Int32Array(rowCount).fill(UNLABELLED);
  const confidences = new Float32Array(rowCount).fill(NaN);
  admitted.forEach((own, label) => {
    for (const at of own) {
      const row = pool.sourceRows[fit.rows[at]];
      labels[row] = label;
      confidences[row] = fit.confidence.ofLabel[at];
    }
  });
  const stated = confidences.filter((own) => !Number.isNaN(own));
  const expected = stated.reduce((sum, own) => sum + own, 0) / stated.length;
  const accuracies = split ? heldOutAccuracies(split.pool, fit) : [];
  return {
    labels,
    classNames: pool.target.classNames,
    confidences,
    explanation: explain(fit, limit, stated.length, under.length - passed.length),
    diagnostics: [
      ...(split ? [accuracyTable(split.name, accuracies)] : []),
      ...dashCharts(pool, fit, admitted, limit),
    ],
    warnings: [
      ...admissionWarnings(pool, admitted, expected),
      ...warningsOf(pool, fit, parameters.floor, accuracies),
    ],
  };
}
