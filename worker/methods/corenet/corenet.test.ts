import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { tensor } from '../../compute/device.ts';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { Random } from '../../compute/random.ts';
import '../../curation.fixture.ts';
import { nonZeros, outputsOf } from '../../models/relu-chain.ts';
import { guaranteedDraws } from './allocation.ts';
import { drawerOf, expectedEdges, reweight } from './draws.ts';
import { signedGroups } from './groups.ts';
import { allIdle, stillIdle } from './idle.ts';
import { measureLayerErrors, ratesWithin } from './layer-errors.ts';
import { keepLargest } from './magnitude.ts';
import { drawProbes } from './probes.ts';
import { prune } from './prune.ts';
import { cancellationOf, probeNetwork, sensitivitiesOf } from './sensitivity.ts';

const context = { device: new CpuDevice(), job: new Job() };
const rowsOf = (...rows) => tensor(Float32Array.from(rows.flat()), rows.length, rows[0].length);
const close = (values) => values.map((value) => expect.closeTo(value, 5));

const neuron = createMatrix(1, 5, [1, 2, 1, -3, -1]);
const [first, second] = [
  [1, 1, 1, 1, 1],
  [3, 0, 1, 0, 2],
];
const sensitivities = await sensitivitiesOf(neuron, rowsOf(first, second), context);
const [positive, negative] = signedGroups(neuron, sensitivities);

function normals(rows, columns, seed) {
  const random = new Random(seed);
  const values = Array.from({ length: rows * columns }, () => random.normal());
  return createMatrix(rows, columns, values);
}

/** 20-16-4, whose first four hidden neurons never fire. */
const network = () => [
  { name: 'a', weights: normals(16, 20, 1), bias: new Float32Array(16).fill(-99, 0, 4) },
  { name: 'b', weights: normals(4, 16, 2), bias: new Float32Array(4).fill(-99) },
];
const [probes, checks] = [normals(30, 20, 3), normals(60, 20, 4)];
const probed = await probeNetwork.run({ layers: network(), probes }, context);
const idle = await stillIdle.run(
  { layers: network(), rows: checks, idle: allIdle(network()) },
  context,
);
const pruned = (pruner, budget, more = {}) => {
  const settings = { idle, attempts: 10, emphases: [1, 1], seed: 0, ...more };
  return prune({ layers: network(), probed, checks, pruner, budget, ...settings }, context);
};
const sizeOf = (layers) => layers.reduce((sum, { weights }) => sum + nonZeros(weights), 0);

test("a sensitivity is an edge's largest share among the edges of its sign", () => {
  expect([...sensitivities.data]).toEqual(close([0.75, 0.5, 0.25, 0.75, 1]));
  expect([positive.total, negative.total]).toEqual(close([1.5, 1.75]));
  expect([...positive.chances]).toEqual(close([1 / 2, 1 / 3, 1 / 6]));
});

test('reweighting is unbiased over all 81 sequences of four draws', () => {
  const sparseOf = (counts) => {
    const sparse = new Float32Array(5);
    reweight(positive, counts, 4, neuron.data, sparse);
    return [...sparse];
  };
  expect(sparseOf([2, 1, 1])).toEqual(close([1, 1.5, 1.5, 0, 0]));
  let [mean, square, kept] = [0, 0, 0];
  for (let sequence = 0; sequence < 81; sequence++) {
    const edges = [1, 3, 9, 27].map((place) => Math.floor(sequence / place) % 3);
    const chance = edges.reduce((product, edge) => product * positive.chances[edge], 1);
    const counts = [0, 1, 2].map((edge) => edges.filter((each) => each === edge).length);
    const output = sparseOf(counts).reduce((sum, weight) => sum + weight);
    mean += chance * output;
    square += chance * output ** 2;
    kept += chance * new Set(edges).size;
  }
  expect([mean, square - mean ** 2, kept]).toEqual(close([4, 1, 2.257716]));
  expect(expectedEdges(positive, 4)).toBeCloseTo(2.257716, 5);
});

test('edges are drawn by their chances', () => {
  const counts = drawerOf(positive)(60_000, new Random(1));
  counts.forEach((count, at) => expect(count / 60_000).toBeCloseTo(positive.chances[at], 2));
});

test('a signed probe counts as its positive and its negative part', async () => {
  const signed = rowsOf([2, -1, 2], [1, 1, 2]);
  const { data } = await sensitivitiesOf(createMatrix(1, 3, [1, 2, 1]), signed, context);
  expect([...data]).toEqual(close([0.5, 1, 0.5]));
});

test("the paper's sample sizes, and a cancellation that skips sums of 0", async () => {
  expect([1.5, 1.75].map((total) => guaranteedDraws(total, 0.5, 10))).toEqual([321, 375]);
  for (const weights of [neuron, createMatrix(1, 5, [-1, -2, -1, 3, 1])]) {
    const found = await cancellationOf(weights, rowsOf(first, second), context);
    expect(found).toEqual({ cancellation: 3, skipped: 1 });
  }
});

test("a group's total lies between 1 and the number of probes", async () => {
  const layers = network();
  const two = await probeNetwork.run({ layers, probes: normals(2, 20, 5) }, context);
  [4, 2].forEach((most, at) => {
    const totals = signedGroups(layers[at].weights, two[at].sensitivities).map((g) => g.total);
    expect(Math.min(...totals)).toBeGreaterThan(0.9999);
    expect(Math.max(...totals)).toBeLessThan(most + 0.0001);
  });
});

test('rescaling a hidden neuron changes what magnitude keeps, but no sensitivity', async () => {
  const layers = network();
  for (let at = 0; at < 20; at++) layers[0].weights.data[5 * 20 + at] *= 50;
  for (let at = 0; at < 4; at++) layers[1].weights.data[at * 16 + 5] /= 50;
  const again = await probeNetwork.run({ layers, probes }, context);
  for (const at of [0, 1]) {
    expect([...again[at].sensitivities.data]).toEqual(close([...probed[at].sensitivities.data]));
  }
  const mask = (each) => keepLargest(each, 100)[0].weights.data.map((weight) => weight !== 0);
  expect(mask(layers)).not.toEqual(mask(network()));
});

test.each(['plain', 'neurons', 'amplified', 'magnitude', 'uniform'])(
  '%s comes close to its budget, and never exceeds it',
  async (pruner) => {
    for (const budget of [1, 10, 100, 200]) {
      const size = sizeOf(await pruned(pruner, budget));
      expect(size).toBeLessThanOrEqual(budget);
      expect(size).toBeGreaterThan(0.85 * budget);
    }
  },
);

test('a larger budget keeps what a smaller one does, and a full one changes nothing', async () => {
  const [[small], [large], [full]] = await Promise.all(
    [80, 200, 384].map((budget) => pruned('plain', budget)),
  );
  expect(small.weights.data.filter((weight, at) => weight && !large.weights.data[at])).toEqual(
    new Float32Array(),
  );
  expect([...full.weights.data]).toEqual([...network()[0].weights.data]);
});

test('only plain CoreNet spends on dead neurons, and no output is dead', async () => {
  expect(probed.map(({ dead }) => dead.filter(Boolean).length)).toEqual([4, 0]);
  const intoDead = async (pruner) => (await pruned(pruner, 150))[0].weights.data.slice(0, 80);
  expect((await intoDead('plain')).some(Boolean)).toBe(true);
  for (const pruner of ['neurons', 'magnitude', 'uniform'])
    expect((await intoDead(pruner)).some(Boolean)).toBe(false);
});

test('amplification lowers the error on fresh rows, and with one attempt does nothing', async () => {
  const [fresh, dense] = [normals(200, 20, 9).data, network()[0].weights.data];
  const errorOf = ([{ weights }]) => {
    let total = 0;
    for (let row = 0; row < 200; row++) {
      for (let at = 80; at < 320; at += 20) {
        const inputs = fresh.subarray(20 * row, 20 * row + 20);
        total += Math.abs(
          inputs.reduce((sum, x, j) => sum + x * (weights.data[at + j] - dense[at + j]), 0),
        );
      }
    }
    return total;
  };
  const once = errorOf(await pruned('neurons', 150));
  expect(errorOf(await pruned('amplified', 150))).toBeLessThan(0.85 * once);
  expect(errorOf(await pruned('amplified', 150, { attempts: 1 }))).toBe(once);
});

test('an emphasis moves weights to its layer', async () => {
  const last = async (emphases) => nonZeros((await pruned('plain', 120, { emphases }))[1].weights);
  expect(await last([1, 8])).toBeGreaterThan(1.5 * (await last([1, 1])));
});

test('rates rise where a weight removes the most error, within the budget', () => {
  const curveOf = (...points) =>
    points.map(([size, error], at) => ({ rate: 2 ** at, size, error: error / 100 }));
  const wide = curveOf([100, 80], [200, 40], [400, 20], [800, 0]);
  // Its first rise gains nothing, and must not bar the second.
  const narrow = curveOf([10, 60], [20, 61], [40, 15], [50, 0]);
  const rates = [0, 150, 250, 449, 5000].map((budget) => ratesWithin([wide, narrow], budget));
  expect(rates).toEqual([
    [1, 1],
    [1, 8],
    [2, 8],
    [2, 8],
    [8, 8],
  ]);
});

test('measured errors feed a starved last layer, and an emphasis still counts', async () => {
  const layers = [
    { name: 'a', weights: normals(64, 40, 1), bias: new Float32Array(64) },
    { name: 'b', weights: normals(4, 64, 2), bias: new Float32Array(4) },
  ];
  const [own, fresh] = [normals(60, 40, 4), normals(200, 40, 9)];
  const seen = await probeNetwork.run({ layers, probes: normals(60, 40, 3) }, context);
  const start = { layers, probed: seen, checks: own, seed: 0 };
  const layerErrors = await measureLayerErrors.run(start, context);
  const dense = await outputsOf(layers, fresh, context);
  const outcome = async (more) => {
    const sparse = await pruned('neurons', 900, { ...start, ...more });
    const outputs = await outputsOf(sparse, fresh, context);
    const error = outputs.reduce((sum, value, at) => sum + (value - dense[at]) ** 2, 0);
    return { error, last: nonZeros(sparse[1].weights) };
  };
  const [even, measured] = [await outcome({}), await outcome({ layerErrors })];
  expect(measured.last).toBeGreaterThan(1.5 * even.last);
  expect(measured.error).toBeLessThan(0.7 * even.error);
  expect((await outcome({ layerErrors, emphases: [1, 0.01] })).last).toBeLessThan(
    measured.last / 1.5,
  );
});

test('probes reach a rare class, and are never check rows', () => {
  const labels = new Int32Array(1000).fill(1, 998);
  const drawn = drawProbes(labels, 10, 0);
  expect([...drawn.probes]).toEqual(expect.arrayContaining([998, 999]));
  expect(new Set([...drawn.probes, ...drawn.checks]).size).toBe(20);
});
