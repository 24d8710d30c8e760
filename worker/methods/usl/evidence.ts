import type { Curve, FigureTable, Histogram } from '../../../protocol/methods/diagnostics.ts';
import { positions, valuesAt } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import type { Pool } from '../../features/pool.ts';
import { labelCounts } from '../../features/strata/label-groups.ts';
import { histogramOf } from '../diagnostics.ts';
import { worded } from '../reasons.ts';
import { bestRows, type Contest } from './spread.ts';

const WEIGHTS = [0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6];
const SHOWN_CLASSES = 12;

/** The last round's choice under other weights. With one round, that is the whole method. */
export function weightCurve(contest: Contest, crowding: Float64Array, weight: number): Curve {
  const x = [...new Set([...WEIGHTS, weight])].sort((a, b) => a - b);
  const tried = x.map((each) => bestRows(contest, crowding, each));
  const [densest] = tried;
  const total = (picks: Int32Array): number =>
    picks.reduce((sum, row) => sum + contest.density[row], 0);
  const moved = (picks: Int32Array): number =>
    picks.filter((row, cluster) => row !== densest[cluster]).length;
  return {
    type: 'curve',
    title: 'What spreading changes in its last round',
    xLabel: 'Spreading weight',
    yLabel: 'Percent',
    series: [
      { name: 'Picks moved', x, y: tried.map((picks) => (100 * moved(picks)) / picks.length) },
      { name: 'Density kept', x, y: tried.map((picks) => (100 * total(picks)) / total(densest)) },
    ],
    marks: [{ x: weight, label: 'Chosen' }],
  };
}

export function densityHistogram(
  density: Float32Array,
  picks: Int32Array,
  open: Int32Array,
): Histogram {
  const logs = (rows: Int32Array): Float32Array => valuesAt(density, rows).map(Math.log10);
  return histogramOf('How typical the batch is', 'Density (log 10)', [
    { name: 'this batch', values: logs(picks) },
    { name: 'a random batch', values: logs(new Random(0).sample(open, picks.length)) },
  ]);
}

/** Of many classes, those with the fewest labels. */
export function classBalance(pool: Pool): FigureTable {
  const { classNames, values } = pool.target;
  const sizes = labelCounts(pool.target, positions(pool.size));
  const counts = Array.from(sizes, (size, at): [string, number] => [classNames[at], size]);
  const covered = counts.filter(([, count]) => count > 0).length;
  return {
    type: 'table',
    title: `${values ? worded(pool, 'Classes met so far') : 'Classes with a label'}: ${covered} of ${counts.length}`,
    columns: [worded(pool, 'Class, fewest first'), values ? 'Count' : 'Labels'],
    rows: counts.sort((a, b) => a[1] - b[1]).slice(0, SHOWN_CLASSES),
  };
}
