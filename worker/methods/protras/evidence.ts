import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Curve, Scatter } from '../../../protocol/methods/diagnostics.ts';
import { counted, rounded } from '../../../protocol/words.ts';
import { positions, valuesAt } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import type { Cover, Traversal } from './cover.ts';

const CURVE_POINTS = 200;
const SHOWN_GROUPS = 1000;

/** To three significant digits. */
export function figure(value: number): string {
  return String(rounded(value));
}

export function rowScores({ picks }: Traversal, cover: Cover): ScoreColumn[] {
  const { owners, distances, weights } = cover;
  const sample = `a sample of ${counted(weights.length, 'row')}`;
  const order = new Float32Array(owners.length).fill(NaN);
  weights.forEach((_, at) => (order[picks[at]] = at + 1));
  return [
    {
      name: 'Distance to representative',
      help: `How far the row is from the one that stands for it in ${sample}.`,
      values: new Float32Array(distances),
    },
    {
      name: 'Group size',
      help: `How many rows share the row's representative in ${sample}. 1 suggests an outlier.`,
      values: valuesAt(weights, owners),
    },
    { name: 'Pick order', help: `When the row joined ${sample}, if it did.`, values: order },
  ];
}

/** It ends at `count`, so that it never shows how much further other budgets took the picks. */
export function costCurve(traversal: Traversal, count: number, tolerance: number | null): Curve {
  // Spaced by ratio, since the cost falls fastest over the first picks.
  const sizes = Array.from({ length: CURVE_POINTS + 1 }, (_, at) => count ** (at / CURVE_POINTS));
  const x = [...new Set(sizes.map(Math.round))];
  const series = [
    { name: 'Cost', x, y: x.map((size) => traversal.costs[size - 1]) },
    { name: 'Mean distance', x, y: x.map((size) => traversal.meanDistances[size - 1]) },
  ];
  if (tolerance !== null) series.push({ name: 'Tolerance', x, y: x.map(() => tolerance) });
  return {
    type: 'curve',
    title: 'Cost against sample size',
    xLabel: 'Rows kept',
    yLabel: 'Distance',
    series,
  };
}

export function groupScatter({ weights, radii }: Cover): Scatter {
  const shown = Array.from(new Random(0).sample(positions(weights.length), SHOWN_GROUPS));
  return {
    type: 'scatter',
    title: 'What each kept row stands for',
    xLabel: 'Rows represented',
    yLabel: 'Distance to the farthest',
    x: shown.map((group) => weights[group]),
    y: shown.map((group) => radii[group]),
    highlight: { name: 'Only itself', points: shown.map((group) => weights[group] === 1) },
  };
}
