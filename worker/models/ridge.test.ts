import { expect, test } from 'vitest';
import { solveSymmetric } from '../compute/cholesky.ts';
import { CpuDevice } from '../compute/cpu-device.ts';
import { positions } from '../compute/order.ts';
import { blobs, examplesOf } from '../curation.fixture.ts';
import { addRows, countHits, emptySums, solveRidge } from './ridge.ts';

const device = new CpuDevice();

async function fit(examples) {
  const sums = emptySums(examples);
  await addRows(device, examples, sums, positions(examples.features.rows));
  return solveRidge(examples, sums, 1);
}

test('the loss is summed and the bias is penalised', async () => {
  const weights = await fit(examplesOf([[0], [1], [3]], [0, 0, 1]));
  expect([...weights]).toEqual([-1 / 7, 9 / 14, 2 / 7, -1 / 28].map((w) => expect.closeTo(w, 12)));
});

test('the solution equals the dual form', async () => {
  const { rows, labels } = blobs({ count: 6, width: 10, classes: 2 });
  const f = rows.map((row) => [...row.map(Math.fround), 1]);
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const kernel = f.flatMap((a, i) => f.map((b, j) => dot(a, b) + Number(i === j)));
  const dual = solveSymmetric(Float64Array.from(kernel), 6, Float64Array.from(labels));
  const expected = f[0].map((_, at) =>
    expect.closeTo(
      dot(
        f.map((row) => row[at]),
        dual,
      ),
      8,
    ),
  );
  expect([...(await fit(examplesOf(rows, labels))).subarray(11)]).toEqual(expected);
});

test('tied outputs go to the lower class', async () => {
  const examples = examplesOf([[1], [2], [3]], [0, 0, 1]);
  expect(await countHits(device, examples, [new Float64Array(4)], positions(3))).toEqual([2]);
});
