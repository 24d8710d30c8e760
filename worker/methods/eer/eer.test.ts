import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, writeFiles } from '../../curation.fixture.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import { halfLabelled, scoreOf } from '../uncertainty/half-labelled.fixture.ts';

/** The probability of the first of two classes, under four models. */
const A = [0.9, 0.9, 0.3, 0.3];
const B = [0.99, 0.01, 0.99, 0.01];
const N = [0.5, 0.5, 0.5, 0.5];
const V = [0.9, 0.9, 0.2, 0.2];
const W = [0.99, 0.99, 0.6, 0.6];

const fileOf = (values, shape) =>
  writeFiles({ 'p.npy': encodeNpy(Float32Array.from(values), shape) })[0];
const near = (values) => values.map((value) => expect.closeTo(value, 5));

/** Rows 0 and 1 are labelled; then come the candidates, and then the targets. */
async function voted(candidates, targets, parameters = {}, method = 'eer') {
  const all = [N, N, ...candidates, ...targets];
  const votes = [0, 1, 2, 3].flatMap((model) => all.flatMap((own) => [own[model], 1 - own[model]]));
  const { ask } = await halfLabelled(
    all.map((_, row) => [row]),
    ['a', 'b'],
  );
  const probabilities = fileOf(votes, [4, all.length, 2]);
  const aim =
    targets.length > 0 ? { targetRows: targets.map((_, at) => 2 + candidates.length + at) } : {};
  const batch = await ask(method, 1, { probabilities, ...aim, ...parameters });
  return {
    ...batch,
    score: (name) => [...scoreOf(batch, name).subarray(2, 2 + candidates.length)],
  };
}

test('MELL and MEZL pick the row that bears on the target, and BALD the most disputed', async () => {
  const { rows, score } = await voted([B, A, N], [V]);
  expect([...rows]).toEqual([3]);
  expect(score('Gain in log loss')).toEqual([0, expect.closeTo(0.095278, 5), 0]);
  expect(score('Gain in accuracy')).toEqual([0, expect.closeTo(0.17, 5), 0]);
  const bald = await voted([B, A, N], [], {}, 'bald');
  expect([...bald.rows]).toEqual([2]);
  expect(bald.score('Disagreement')).toEqual(near([0.637146, 0.205038, 0]));
});

test("MELL breaks MEZL's ties, and a gain is the mean over the targets", async () => {
  const { rows, score } = await voted([B, N, A], [W], { loss: 'mezl' });
  expect([...rows]).toEqual([4]);
  expect(score('Gain in accuracy')).toEqual([0, 0, 0]);
  expect(score('Gain in log loss')).toEqual(near([0, 0, 0.043216]));
  expect((await voted([A], [V, W])).score('Gain in log loss')).toEqual(
    near([(0.095278 + 0.043216) / 2]),
  );
});

test('the order of the models matters only where it differs between rows', async () => {
  const reordered = ([a, b, c, d]) => [a, c, b, d];
  expect((await voted([reordered(A)], [reordered(V)])).score('Gain in log loss')).toEqual(
    near([0.095278]),
  );
  const { score, warnings } = await voted([A], [reordered(V)]);
  expect(score('Gain in log loss')).toEqual([0]);
  expect(warnings.join()).toContain('do not disagree');
});

test.each([
  [4, 'dropout', 14],
  [14, 'dropout', 14],
  [4, 'laplace', 14],
  [14, 'laplace', 40],
])(
  'with %i classes and %s on %i features, a gain lies within BALD and copies score alike',
  async (classes, posterior, width) => {
    const { rows, labels } = blobs({ count: 100, width, classes });
    const { ask } = await halfLabelled([...rows, rows[99]], labels.slice(0, 28));
    const batch = await ask('eer', 10, { targetRows: [30, 31, 32, 33], models: 20, posterior });
    const [gains, bald] = [scoreOf(batch, 'Gain in log loss'), scoreOf(batch, 'Disagreement')];
    for (let row = 34; row <= 100; row++) {
      expect(gains[row]).toBeGreaterThan(0);
      expect(gains[row]).toBeLessThanOrEqual(bald[row]);
    }
    expect(gains[100]).toBeCloseTo(gains[99], 6);
    expect(gains[30]).toBeNaN();
  },
);

test('the batch follows the target', async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 120 }, (_, row) =>
    Array.from({ length: 8 }, (_, at) => random.normal() / 4 + (at === row % 4 ? 6 : 0)),
  );
  const { ask } = await halfLabelled(rows, ['a', 'b', null, null, 'a', 'b']);
  for (const clump of [2, 3]) {
    const batch = await ask('eer', 10, { targetRows: [8 + clump, 12 + clump], models: 500 });
    // The gains are estimated from drawn models, so a row of the other new clump may slip in.
    expect(batch.rows.filter((row) => row % 4 === clump).length).toBeGreaterThanOrEqual(8);
  }
});

test('an array that is not models × rows × probabilities is refused', async () => {
  const { ask } = await halfLabelled([[0], [1], [2]], ['a', 'b']);
  const using = (value, shape) =>
    ask('bald', 1, {
      probabilities: fileOf(Array(shape.reduce((a, b) => a * b)).fill(value), shape),
    });
  await expect(using(0.5, [3, 2])).rejects.toThrow('p.npy: expected an array of models × rows');
  await expect(using(0.5, [3, 2, 2])).rejects.toThrow('p.npy: it has 2 rows, but');
  await expect(using(NaN, [2, 3, 2])).rejects.toThrow('p.npy, model 0, row 2: value 1 of 2 is');
  expect((await using(3, [2, 3, 2])).warnings.join()).toContain('were read as logits');
});

test.each([
  [[30, 31, 32, 33], 'dropout', 'laplace'],
  [[], 'laplace', 'dropout'],
])('with the target rows %j, the models are drawn by %s', async (targetRows, used, other) => {
  const { rows, labels } = blobs({ count: 100, width: 40 });
  const { ask } = await halfLabelled(rows, labels.slice(0, 28));
  const gainsBy = async (posterior) =>
    scoreOf(await ask('eer', 10, { targetRows, models: 20, ...posterior }), 'Gain in log loss');
  expect(await gainsBy({})).toEqual(await gainsBy({ posterior: used }));
  expect(await gainsBy({})).not.toEqual(await gainsBy({ posterior: other }));
});
