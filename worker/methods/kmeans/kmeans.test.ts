import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { blobs, compute } from '../../curation.fixture.ts';
import { openUnlabelled } from '../greedy/greedy.fixture.ts';
import { clusterTask } from './lloyd.ts';

function clustered(values, starts) {
  const matrix = createMatrix(values.length, 1, values);
  const input = { matrix, rows: positions(values.length), starts: Int32Array.from(starts) };
  return compute.run(clusterTask, input, new Job());
}

test('centres move from a poor start, and the row nearest each is kept', async () => {
  // The clusters settle about 4/3 and 23.
  const { kept, sizes } = await clustered([0, 1, 3, 20, 21, 24, 27], [0, 1]);
  expect([...kept]).toEqual([1, 5]);
  expect([...sizes]).toEqual([3, 4]);
});

test('empty clusters still give distinct rows', async () => {
  const { kept } = await clustered([2, 2, 2, 2, 9], [1, 2, 3, 4]);
  expect(new Set(kept).size).toBe(4);
  expect(kept).toContain(4);
});

test('without labels it keeps one row of each cluster', async () => {
  const { rows, truth } = blobs();
  const curation = await openUnlabelled(rows);
  const { kept } = await curation.select({ method: 'kmeans', budget: { count: 4 } });
  expect([...kept].map((row) => truth[row]).sort()).toEqual([0, 1, 2, 3]);
});
