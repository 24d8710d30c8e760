import type { Curve, Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { positions } from '../../compute/order.ts';
import { thinned } from '../diagnostics.ts';
import { seriesOf } from '../schedule/coverage.ts';
import type { Cluster } from './clusters.ts';

const MOST_POINTS = 1000;
const LISTED_CLUSTERS = 8;

export interface Update {
  chosen: number[];
  /** weight × F / G, from 0 to 1. */
  varietyShare: number;
}

export function mclCharts(
  updates: Update[],
  clusters: Cluster[],
  sourceRows: Int32Array,
): Diagnostic[] {
  const picks = clusters.map(() => 0);
  for (const { chosen } of updates) for (const cluster of chosen) picks[cluster]++;
  const byPicks = [...clusters.keys()].sort((a, b) => picks[b] - picks[a]);
  const ranks = new Map(byPicks.map((cluster, rank) => [cluster, rank + 1]));
  const cells = updates.flatMap(({ chosen }, at) => chosen.map((cluster) => [at + 1, cluster]));
  const shown = thinned(positions(cells.length), positions(cells.length), MOST_POINTS).x;

  const curve = (title: string, yLabel: string, of: (update: Update) => number): Curve => ({
    type: 'curve',
    title,
    xLabel: 'Update',
    yLabel,
    series: [seriesOf('MCL', updates.map(of))],
  });
  return [
    curve('The curriculum widens', 'Clusters chosen', ({ chosen }) => chosen.length),
    curve('How much variety counts', '% of the objective', (update) => 100 * update.varietyShare),
    {
      type: 'scatter',
      title: 'Which clusters are chosen when (a sample)',
      xLabel: 'Update',
      yLabel: 'Cluster, most chosen first',
      x: shown.map((at) => cells[at][0]),
      y: shown.map((at) => ranks.get(cells[at][1]) as number),
    },
    {
      type: 'table',
      title: 'Clusters that stay hard: check these labels',
      columns: ['Middle row', 'Rows', '% of updates'],
      rows: byPicks.slice(0, LISTED_CLUSTERS).map((cluster) => {
        const { rows } = clusters[cluster];
        const percent = Math.round((100 * picks[cluster]) / updates.length);
        return [String(sourceRows[rows[0]]), rows.length, percent];
      }),
    },
  ];
}
