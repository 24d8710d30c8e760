import type { Curve, Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { studentName } from '../../../protocol/schedule/schedule.ts';
import { counted, formatCount, rounded } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { histogramOf, thinned } from '../diagnostics.ts';
import type { Imported } from './imported.ts';
import type { Snapshot } from './scores.ts';

const MOST_POINTS = 1000;
const NEGLIGIBLE_DISAGREEMENT = 1e-3;

/** One selection, and the epochs that use it. */
export interface Block {
  /** Counted from 1. */
  firstEpoch: number;
  rows: Int32Array;
}

/** The percent of rows on which a student gives the teacher's class, after so many epochs. */
export interface Agreement {
  epochs: number;
  own: number;
  random: number;
}

export function describeStudent(bits: number, agreements: Agreement[]): string {
  const [start, end] = [agreements[0], agreements[agreements.length - 1]];
  const [before, own, random] = [start.own, end.own, end.random].map((each) => each.toFixed(1));
  return `${studentName(bits)}. Its agreement with its teacher on training rows goes from ${before}% to ${own}%; on random rows, redrawn as often, it would reach ${random}%.`;
}

function agreementCurve(agreements: Agreement[]): Curve {
  const x = agreements.map(({ epochs }) => epochs);
  const line = (name: string, key: 'own' | 'random'): Curve['series'][number] => {
    const y = agreements.map((each) => each[key]);
    return { name, ...thinned(x, y) };
  };
  return {
    type: 'curve',
    title: 'How near the low-bit student comes to its teacher',
    xLabel: 'Epochs',
    yLabel: '% of rows classed alike',
    series: [line('ACS', 'own'), line('Random, redrawn as often', 'random')],
  };
}

export function stepSizeTable(fitted: number[], learned: number[]): Diagnostic {
  return {
    type: 'table',
    title: "The student's step sizes",
    columns: ['Layer', 'At the start', 'Learned'],
    rows: fitted.map((step, layer) => [layer + 1, rounded(step), rounded(learned[layer])]),
  };
}

function turnoverCurve(blocks: Block[]): Curve {
  const later = blocks.slice(1);
  const x = later.map(({ firstEpoch }) => firstEpoch);
  const y = later.map(({ rows }, at) => {
    const before = new Set(blocks[at].rows);
    return (100 * rows.filter((row) => !before.has(row)).length) / rows.length;
  });
  return {
    type: 'curve',
    title: 'Rows replaced at each selection',
    xLabel: 'Epoch',
    yLabel: '% of the subset',
    series: [{ name: 'Replaced', ...thinned(x, y) }],
  };
}

export function acsCharts(
  blocks: Block[],
  first: Snapshot,
  last: Snapshot,
  agreements: Agreement[],
): Diagnostic[] {
  const [all, chosen] = [positions(last.errors.length), new Set(blocks[blocks.length - 1].rows)];
  const shown = thinned(all, all, MOST_POINTS).x;
  return [
    ...(agreements.length > 0 ? [agreementCurve(agreements)] : []),
    {
      type: 'scatter',
      title: 'The last selection',
      xLabel: 'Distance from the label (EVS)',
      yLabel: 'Distance from the teacher (DS)',
      x: shown.map((row) => last.errors[row]),
      y: shown.map((row) => last.disagreements[row]),
      highlight: { name: 'chosen', points: shown.map((row) => chosen.has(row)) },
    },
    histogramOf('Disagreement should drift towards zero', 'Distance from the teacher (DS)', [
      { name: 'Last selection', values: last.disagreements },
      { name: 'First selection', values: first.disagreements },
    ]),
    ...(blocks.length > 1 ? [turnoverCurve(blocks)] : []),
  ];
}

export function snapshotWarnings({ snapshots, warnings }: Imported, blocks: Block[]): string[] {
  if (snapshots.length === blocks.length) return warnings;
  const fate =
    snapshots.length < blocks.length ? 'its last one is used again' : 'its last ones go unused';
  return [
    ...warnings,
    `The student's file has ${counted(snapshots.length, 'snapshot')} for ${counted(blocks.length, 'selection')}, so ${fate}.`,
  ];
}

export function acsWarnings(blocks: Block[], first: Snapshot, labels: Int32Array): string[] {
  const warnings = [
    "Train on the teacher's probabilities, not on the labels: this schedule favours rows whose label is wrong.",
  ];
  const total = first.disagreements.reduce((sum, value) => sum + value, 0);
  if (total < NEGLIGIBLE_DISAGREEMENT * labels.length) {
    warnings.push(
      'The student hardly differs from its teacher, so it has little to learn. Try fewer bits.',
    );
  }
  const classCount = new Set(labels).size;
  const lacking = blocks.filter(
    ({ rows }) =>
      rows.length >= classCount && new Set(rows.map((row) => labels[row])).size < classCount,
  );
  if (lacking.length > 0) {
    warnings.push(
      `A whole class is left out in ${formatCount(lacking.length)} of ${counted(blocks.length, 'selection')}. Choosing by class prevents that.`,
    );
  }
  return warnings;
}
