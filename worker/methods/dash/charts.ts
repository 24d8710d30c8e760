import type { Curve, Diagnostic, FigureTable } from '../../../protocol/methods/diagnostics.ts';
import type { Pool } from '../../features/pool.ts';
import { histogramOf } from '../diagnostics.ts';
import type { DashFit } from './fit.ts';

/** FixMatch keeps a row whose likeliest class has this probability. */
const FIXED_CUT = 0.95;
const SMALLEST_LOSS_SHOWN = 1e-4;
const CLASSES_SHOWN = 12;

type Stage = DashFit['stages'][number];

function logLoss(loss: number): number {
  return Math.log10(Math.max(loss, SMALLEST_LOSS_SHOWN));
}

function percentWhere(values: Float32Array, holds: (value: number) => boolean): number {
  return (100 * values.filter(holds).length) / values.length;
}

function byStage(
  { stages }: DashFit,
  title: string,
  yLabel: string,
  lines: Record<string, (stage: Stage, at: number) => number>,
): Curve {
  const x = stages.map((_, at) => at + 1);
  const series = Object.entries(lines).map(([name, valueOf]) => ({
    name,
    x,
    y: stages.map(valueOf),
  }));
  return { type: 'curve', title, xLabel: 'Stage', yLabel, series };
}

/** The largest classes and the smallest, which show one class swallowing the rest. */
function classTable(
  { target: { classNames, members } }: Pool,
  admitted: Int32Array[],
): FigureTable {
  const rows = classNames
    .map((name, label): [string, number, number] => [
      name,
      members[label].length,
      admitted[label].length,
    ])
    .sort((a, b) => b[2] - a[2]);
  const hidden = rows.splice(CLASSES_SHOWN / 2, Math.max(0, rows.length - CLASSES_SHOWN));
  const title = hidden.length > 0 ? 'Classes with most and fewest' : 'Classes';
  return { type: 'table', title, columns: ['Class', 'Labels', 'Pseudo-labels'], rows };
}

/** `admitted` holds each class's rows under the ceiling `limit`. */
export function dashCharts(
  pool: Pool,
  fit: DashFit,
  admitted: Int32Array[],
  limit: number,
): Diagnostic[] {
  const quantile =
    (share: number) =>
    (stage: Stage): number =>
      logLoss(stage.losses.toSorted()[Math.round(share * (stage.losses.length - 1))]);
  const changed = ({ labels }: Stage, at: number): number => {
    const before = fit.stages[Math.max(0, at - 1)].labels;
    return (100 * labels.filter((label, row) => label !== before[row]).length) / labels.length;
  };
  return [
    byStage(fit, 'The falling ceiling', 'Loss (log₁₀)', {
      ceiling: ({ ceiling }) => logLoss(ceiling),
      'median loss': quantile(0.5),
      '90th percentile': quantile(0.9),
      "FixMatch's fixed cut": () => logLoss(-Math.log(FIXED_CUT)),
    }),
    byStage(fit, 'Rows kept', 'Unlabelled rows (%)', {
      'under the ceiling': ({ losses, ceiling }) => percentWhere(losses, (own) => own <= ceiling),
      "within FixMatch's cut": ({ confidences }) =>
        percentWhere(confidences, (own) => own >= FIXED_CUT),
      'changed class': changed,
    }),
    histogramOf(
      'Losses at the end',
      'Loss (log₁₀)',
      [{ name: 'unlabelled', values: fit.verdicts.losses.map(logLoss) }],
      [{ x: logLoss(limit), label: 'ceiling' }],
    ),
    classTable(pool, admitted),
  ];
}
