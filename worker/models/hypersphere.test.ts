import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { tensor } from '../compute/device.ts';
import '../curation.fixture.ts';
import { hypersphereLoss } from './hypersphere.ts';

const device = new CpuDevice();
const program = {
  key: 'gradient',
  build: (graph) => ({ gradient: hypersphereLoss.gradient(graph.input('z'), graph.input('out')) }),
};

async function gradient(z, out) {
  const inputs = { z: tensor(Float32Array.from(z), 1, 2), out: tensor(Float32Array.of(out), 1, 1) };
  return [...(await device.run(program, inputs)).gradient.data];
}

function loss(z, out) {
  const h = Math.sqrt(z[0] ** 2 + z[1] ** 2 + 1) - 1;
  return out ? -Math.log(1 - Math.exp(-h)) : h;
}

test('the worked gradients at (3, 4)', async () => {
  const near = (values) => values.map((value) => expect.closeTo(value, 5));
  expect(await gradient([3, 4], 0)).toEqual(near([0.588348, 0.784465]));
  expect(await gradient([3, 4], 1)).toEqual(near([-0.009925, -0.013233]));
});

test.each([
  [[3, 4], 0, 4.09902],
  [[3, 4], 1, 0.016728],
  [[1, 0], 0, 0.414214],
  [[1, 0], 1, 1.081342],
])('at %j (outsider: %i) the gradient is the slope of a loss of %f', async (z, out, value) => {
  expect(loss(z, out)).toBeCloseTo(value, 5);
  const slope = (loss([z[0] + 1e-6, z[1]], out) - loss([z[0] - 1e-6, z[1]], out)) / 2e-6;
  expect((await gradient(z, out))[0]).toBeCloseTo(slope, 4);
});

test('an outsider at or near the centre has a finite gradient', async () => {
  expect((await gradient([0, 0], 1)).map(Math.abs)).toEqual([0, 0]);
  expect((await gradient([1e-3, 0], 1))[0]).toBeCloseTo(-2000, -1);
});
