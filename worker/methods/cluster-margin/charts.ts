import type { Curve } from '../../../protocol/methods/diagnostics.ts';
import { positions } from '../../compute/order.ts';
import { thinned } from '../diagnostics.ts';

/** How many of each group are in the batch. */
export function drawnFrom(groups: number[][], batch: Int32Array): number[] {
  const drawn = new Set(batch);
  return groups.map((group) => group.filter((row) => drawn.has(row)).length);
}

/** The groups from the largest down, with what the batch takes of each and what margin alone would. */
export function groupsChart(groups: number[][], batch: Int32Array, plain: Int32Array): Curve {
  const falling = groups.toSorted((a, b) => b.length - a.length);
  const ranks = falling.map((_, at) => at + 1);
  return {
    type: 'curve',
    title: 'Rows drawn from each group',
    xLabel: 'Groups, largest first',
    yLabel: 'Rows',
    series: [
      { name: 'The batch', ...thinned(ranks, drawnFrom(falling, batch), 300) },
      { name: 'Margin alone', ...thinned(ranks, drawnFrom(falling, plain), 300) },
      {
        name: 'Shortlisted',
        ...thinned(
          ranks,
          falling.map((group) => group.length),
          300,
        ),
      },
    ],
  };
}

export function heightsChart(heights: Float32Array, poolSize: number, clusters: number): Curve {
  const left = positions(heights.length).map((merge) => poolSize - merge - 1);
  return {
    type: 'curve',
    title: 'Where the tree is cut',
    xLabel: 'Clusters',
    yLabel: 'Merge height',
    series: [{ name: 'Average linkage', ...thinned(left.toReversed(), heights.toReversed()) }],
    marks: [{ x: clusters, label: 'Cut' }],
  };
}
