import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { blobs, compute, open } from '../../curation.fixture.ts';
import { queue } from '../queue/next-batch.ts';
import { halfLabelled, scoreOf } from '../uncertainty/half-labelled.fixture.ts';
import { averageLinkage, byHeight, cutTree } from './linkage.ts';
import { sweep } from './sweep.ts';

test('average linkage merges at the mean of the plain distances', async () => {
  const input = { matrix: createMatrix(4, 2, [0, 0, 0, 2, 3, 1, 9, 1]), rows: positions(4) };
  const tree = byHeight([
    await compute.run(defineTask('', 'link', averageLinkage), input, new Job()),
  ]);
  expect([...tree.heights]).toEqual([2, 3.1623, 8.0369].map((height) => expect.closeTo(height, 3)));
  expect(cutTree(tree, 4, positions(4), (clusters) => clusters > 3).groups).toEqual([
    [0, 1],
    [2],
    [3],
  ]);
  expect(cutTree(tree, 4, Int32Array.of(3, 2, 0), (_, groups) => groups > 2)).toEqual({
    groups: [[3], [2, 0]],
    clusters: 2,
  });
});

test('the sweep starts at the smallest group, and draws uniformly within each', () => {
  const groups = [[0, 1, 2, 3, 4], [10], [20, 21, 22], [30, 31]];
  const drawn = [0, 0, 0, 0, 0];
  const visits = new Set();
  for (let seed = 0; seed < 1000; seed++) {
    const order = [...sweep(groups, new Random(seed))];
    visits.add(order.map((row) => 'ABCD'[Math.floor(row / 10)]).join(''));
    drawn[order.slice(0, 6).find((row) => row < 10)]++;
  }
  expect([...visits]).toEqual(['BDCADCACAAA']);
  for (const count of drawn) expect(Math.abs(count - 200)).toBeLessThan(45);
});

test('it stays in the shortlist, and is plain margin with no choice or no clusters', async () => {
  const { rows, labels } = blobs({ count: 200 });
  const { ask } = await halfLabelled(rows, labels.slice(0, 12));
  const picks = async (...request) => [...(await ask(...request)).rows];
  const plain = await picks('margin', 8);
  expect((await picks('cluster-margin', 8, { ratio: 1 })).sort()).toEqual(plain.toSorted());
  expect(await picks('cluster-margin', 8, { cut: 'size', clusterSize: 1 })).toEqual(plain);

  const batch = await ask('cluster-margin', 8);
  expect(await picks('margin', 80)).toEqual(expect.arrayContaining([...batch.rows]));
  expect(new Set(Array.from(batch.rows, (row) => scoreOf(batch, 'Group')[row])).size).toBe(8);
  expect(batch.explanation).toContain('8 of the 8 groups');
});

test("the curator's own margins can stand in for the proxy's", async () => {
  const csv = 'x,gap,label\n0.5,,a\n9.5,,b\n1.5,0.7,\n2.5,0.1,\n3.5,0.4,\n';
  const { workspace } = await open(
    { 'a.csv': csv },
    { label: 'label', roles: [{ column: 'gap', role: 'score' }] },
  );
  const ask = (margins) =>
    queue(
      workspace,
      { method: 'cluster-margin', budget: { count: 1 }, parameters: { margins, ratio: 1 } },
      new Job(),
    );
  expect([...(await ask('gap')).rows]).toEqual([3]);
  await expect(ask('gaps')).rejects.toThrow(
    'There is no score "gaps". The scores are: proxy, gap.',
  );
});
