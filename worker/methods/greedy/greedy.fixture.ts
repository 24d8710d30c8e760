import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { compute, npyOf, open } from '../../curation.fixture.ts';

export const squared = (a, b) => a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const meanOf = (rows) =>
  rows[0].map((_, at) => sum(rows.map((row) => row[at])) / rows.length);
export const onALine = (values) => values.map((value) => [value]);

export const openUnlabelled = (rows) => open({ 'x.npy': npyOf(rows) }, { scaling: 'shared' });

/** Runs a greedy task on the rows as one region. */
export async function picksOf({ task, settings }, rows, count = rows.length) {
  const matrix = createMatrix(rows.length, rows[0].length, rows.flat());
  const region = { matrix, rows: positions(rows.length), count, settings };
  const { points, priorities, losses } = await compute.run(task, region, new Job());
  return { points: [...points], priorities: [...priorities], losses: [...losses] };
}

/** Plain greedy: at each step, the new row with the least `cost(row, picked)`. */
export function plainGreedy(rows, count, cost) {
  const picked = [];
  while (picked.length < count) {
    const chosen = picked.map((at) => rows[at]);
    const costs = rows.map((row, at) => (picked.includes(at) ? Infinity : cost(row, chosen)));
    picked.push(costs.indexOf(Math.min(...costs)));
  }
  return picked;
}
