import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { tensor } from '../../compute/device.ts';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { Memo } from '../../compute/memo.ts';
import { blobs, npyOf, open, poolOf, work } from '../../curation.fixture.ts';
import { softmax } from '../../models/softmax.ts';
import { queue } from '../queue/next-batch.ts';
import { densities } from './density.ts';
import { spreadPicks } from './spread.ts';
import { globalLoss, localTarget } from './trained-step.ts';

const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

test.each([
  [2, [0.714286, 0.833333, 0.384615, 1.666667]],
  [1, [0.866311, 0.977198, 0.624401, 1.309858]],
])('density with distances to the power %i ignores lengths', async (exponent, expected) => {
  for (const scale of [1, 7]) {
    const features = createMatrix(4, 2, [2, 0, 0, 3 * scale, -1, 0, 3, 4]);
    const context = { ...work(), pool: poolOf(features), memory: new Memo(4) };
    expect([...(await densities(context, 2, exponent))]).toEqual(near(expected));
  }
});

const points = [0, 1, 2, 2.9, 5, 5.8, 7, 8.3];
const line = {
  matrix: createMatrix(8, 1, points),
  density: Float32Array.from(points, (own) => {
    const [, first, second] = points.map((other) => (other - own) ** 2).sort((a, b) => a - b);
    return 2 / (first + second);
  }),
  clusters: [Int32Array.of(0, 1, 2, 3), Int32Array.of(4, 5, 6, 7)],
  fixed: new Int32Array(),
};
const once = { exponent: 2, falloff: 0.5, weight: 2, momentum: 0, rounds: 1, horizon: Infinity };
const spread = (settings, contest = line) => spreadPicks(work(), contest, { ...once, ...settings });

test.each([Infinity, 1])("only other clusters' picks push, at horizon %d", async (horizon) => {
  expect([...(await spread({ weight: 0, horizon })).picks]).toEqual([2, 5]);
  const { picks, crowding } = await spread({ horizon });
  expect([...picks]).toEqual([1, 5]);
  expect([1, 2].map((row) => line.density[row] - 2 * crowding[row])).toEqual(
    near([0.583333, 0.578657]),
  );
});

test('momentum holds a pick until the seventh round', async () => {
  const after = async (rounds) => [...(await spread({ weight: 4, momentum: 0.9, rounds })).picks];
  expect([await after(1), await after(6), await after(7)]).toEqual([
    [2, 5],
    [2, 5],
    [1, 5],
  ]);
});

test.each([
  [Infinity, 1 + 1 / 4.8],
  [2, 1 + 1 / 4.8],
  [1, 1],
])('a fixed pick pushes its own cluster too, within horizon %d', async (horizon, expected) => {
  const clusters = [Int32Array.of(1, 2, 3), line.clusters[1]];
  const { crowding } = await spread({ horizon }, { ...line, clusters, fixed: Int32Array.of(0) });
  expect(crowding[1]).toBeCloseTo(expected, 5);
});

async function evaluate(build, first, second) {
  const program = {
    key: 'check',
    build: (graph) => ({ result: build(graph.input('first'), graph.input('second')) }),
  };
  const table = (rows) => tensor(Float32Array.from(rows.flat()), rows.length, rows[0].length);
  const inputs = { first: table(first), second: table(second) };
  return [...(await new CpuDevice().run(program, inputs)).result.data];
}

test("USL-T's target marks down much-used clusters", async () => {
  const target = (usage, temperature) =>
    evaluate((z, mean) => localTarget(z, mean, 1, temperature), [[2, 1, 0]], [usage]);
  expect(await target([0.6, 0.3, 0.1], 0.5)).toEqual(near([0.4544, 0.245985, 0.299615]));
  expect(await target([...softmax([2, 1, 0])], 0.25)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
});

test("USL-T's global loss divides by all rows, not by the confident ones", async () => {
  const logits = [
    [3, 0, 0],
    [0.5, 0, 0],
  ];
  const loss = await evaluate((z, threshold) => globalLoss(z, threshold).loss, logits, [[0.8]]);
  expect(loss).toEqual(near([0.047461]));
});

const ask = (curation, count, parameters) =>
  queue(curation.workspace, { method: 'usl', budget: { count }, parameters }, new Job());

test.each([false, true])('picks are typical and cover the data (trained: %s)', async (trained) => {
  const { rows, truth } = blobs();
  const { rows: picks, scores } = await ask(await open({ 'x.npy': npyOf(rows) }), 12, { trained });
  expect(new Set(picks).size).toBe(12);
  expect(new Set(picks.map((row) => truth[row])).size).toBe(4);
  const density = scores[0].values;
  const median = density.toSorted()[200];
  expect(picks.filter((row) => density[row] > median).length).toBeGreaterThan(9);
});

test('the next batch goes where there are no labels', async () => {
  const { rows, truth } = blobs();
  const curation = await open({ 'x.npy': npyOf(rows) });
  const labelled = [...truth.keys()].filter((row) => row < 60 && truth[row] < 3);
  curation.edit({ edit: { relabel: [{ rows: labelled, label: 'seen', origin: 'curator' }] } });
  const { rows: picks } = await ask(curation, 4);
  expect(picks.filter((row) => truth[row] === 3).length).toBeGreaterThan(2);
});

test('copies add no density, and are offered only when nothing else is left', async () => {
  const { rows } = blobs({ count: 40 });
  const odd = [-9, -9, -9, -9, 9, 9, 9, 9];
  const curation = await open({ 'x.npy': npyOf([...rows, ...Array(10).fill(odd)]) });
  const density = (await ask(curation, 4)).scores[0].values;
  expect(density[45]).toBe(Math.min(...density));
  expect((await ask(curation, 39)).rows.filter((row) => row > 40)).toHaveLength(0);
  const { rows: picks, warnings } = await ask(curation, 43);
  expect(new Set(picks).size).toBe(43);
  expect(warnings).toEqual([expect.stringContaining('2 rows')]);
});
