import type { Curve, FigureTable, Scatter } from '../../../protocol/methods/diagnostics.ts';
import { counted } from '../../../protocol/words.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { maskOfRows } from '../preference.ts';
import { acceptSpaced, type Candidates } from './blue-noise.ts';
import type { Structure } from './entropy.ts';
import type { Hardness } from './hardness.ts';

const SHOWN_ROWS = 1000;
const SHOWN_GROUPS = 12;
const CURVE_STEPS = 10;

/** One selection, with the steps that led to it. */
export interface SesSelection {
  structure: Structure;
  hardness: Hardness;
  candidates: Candidates;
  cutoff: number;
  barred: Int32Array;
  rows: Int32Array;
  threshold: number;
}

/** An edge weighs (1 + cosine) / 2. */
export function cosineOf(weight: number): number {
  return 2 * weight - 1;
}

/** The bar, the cap and the spacing that really hold for `kept`, where pins or limits chose some. */
export function withRows(selection: SesSelection, kept: Int32Array): SesSelection {
  const { graph, groupOf, groupCount } = selection.candidates;
  const [isKept, counts] = [maskOfRows(kept, groupOf.length), new Int32Array(groupCount)];
  let [cap, threshold] = [0, 0];
  for (const row of kept) {
    cap = Math.max(cap, ++counts[groupOf[row]]);
    for (let link = graph.starts[row]; link < graph.starts[row + 1]; link++)
      if (isKept[graph.others[link]]) threshold = Math.max(threshold, graph.weights[link]);
  }
  const barred = rowsWhere(selection.barred, (row) => !isKept[row]);
  return {
    ...selection,
    rows: kept,
    barred,
    threshold,
    candidates: { ...selection.candidates, cap },
  };
}

export function explain({ hardness, candidates, cutoff, barred, threshold }: SesSelection): string {
  const end = cutoff > 0 ? 'hard' : 'easy';
  const bar = barred.length > 0 ? `Barred ${counted(barred.length, 'row')} as too ${end}` : '';
  const limit = `at most ${counted(candidates.cap, 'row')} of a ${hardness.groupNoun}`;
  const spacing =
    threshold === 0
      ? 'The budget is filled before the spacing has to be eased, so no two kept rows are neighbours.'
      : `No two kept neighbours are more alike than a cosine of ${cosineOf(threshold).toFixed(3)}.`;
  return `${bar ? `${bar}, and kept` : 'Kept'} ${limit}. ${spacing}`;
}

export function entropyScatter({
  structure,
  hardness,
  cutoff,
  barred,
  rows,
}: SesSelection): Scatter {
  const { scaled, ranking } = hardness;
  const shown = Array.from(new Random(0).sample(positions(scaled.length), SHOWN_ROWS));
  const kept = new Set(rows);
  const innermost = ranking[cutoff > 0 ? barred.length - 1 : ranking.length - barred.length];
  return {
    type: 'scatter',
    title: 'Structure against difficulty',
    xLabel: 'Difficulty (0 easiest, 1 hardest)',
    yLabel: 'Structural entropy (mean 1)',
    x: shown.map((row) => scaled[row]),
    y: relativeToMean(shown.map((row) => structure.entropy[row])),
    highlight: { name: 'Kept', points: shown.map((row) => kept.has(row)) },
    marks: barred.length > 0 ? [{ x: scaled[innermost], label: 'Overall cut-off' }] : [],
  };
}

function relativeToMean(values: number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return mean > 0 ? values.map((value) => value / mean) : values;
}

export function acceptanceCurve(
  candidates: Candidates,
  thresholds: Float32Array,
  { rows, threshold }: Pick<SesSelection, 'rows' | 'threshold'>,
): Curve {
  const last = thresholds.length - 1;
  // The weakest edge in place of 0, which would stretch the axis over a range where nothing changes.
  const weakest = thresholds[Math.min(1, last)];
  const chosen = Math.max(weakest, threshold);
  const steps = Array.from({ length: CURVE_STEPS }, (_, step) =>
    Math.ceil(((step + 1) * last) / CURVE_STEPS),
  );
  const tried = [...new Set([weakest, chosen, ...steps.map((at) => thresholds[at])])];
  const x = tried.sort((a, b) => a - b).map(cosineOf);
  return {
    type: 'curve',
    title: 'Rows that the spacing and the cap allow',
    xLabel: 'Highest cosine between kept neighbours',
    yLabel: 'Rows',
    series: [
      { name: 'Allowed', x, y: tried.map((each) => acceptSpaced(candidates, each).length) },
      { name: 'Budget', x, y: x.map(() => rows.length) },
    ],
    marks: [{ x: cosineOf(chosen), label: 'Chosen' }],
  };
}

/** Of many groups, those that give least, since the others simply stand at the cap. */
export function groupTable(
  { hardness, candidates }: SesSelection,
  eligible: number[],
  kept: number[],
): FigureTable {
  const { groupNoun, groupNames } = hardness;
  const heading = groupNoun[0].toUpperCase() + groupNoun.slice(1);
  const groups = [...groupNames.keys()];
  const many = groups.length > SHOWN_GROUPS;
  const shown = many ? groups.sort((a, b) => kept[a] - kept[b]).slice(0, SHOWN_GROUPS) : groups;
  return {
    type: 'table',
    title: `${heading}${heading.endsWith('s') ? 'es' : 's'} ${many ? 'furthest below' : 'against'} the cap`,
    columns: [heading, 'Not barred', 'Kept', 'Cap'],
    rows: shown.map((group) => [groupNames[group], eligible[group], kept[group], candidates.cap]),
  };
}
