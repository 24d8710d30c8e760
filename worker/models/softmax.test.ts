import { expect, test } from 'vitest';
import { innerProduct, moved } from '../compute/conjugate-gradients.ts';
import { CpuDevice } from '../compute/cpu-device.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { blobs, examplesOf } from '../curation.fixture.ts';
import { fitHead } from './softmax-fit.ts';
import { blocksOf, SoftmaxLoss, zeroHead } from './softmax.ts';

const { rows, labels } = blobs({ count: 1500, noise: 0.2 });
const examples = examplesOf(rows, labels);
const loss = new SoftmaxLoss(new CpuDevice(), blocksOf(examples, positions(1500)), 0.01);

test('the gradient and curvature match central differences, over several blocks', async () => {
  const random = new Random(1);
  const [head, direction] = [0, 1].map(() => zeroHead(examples).map(() => random.normal() / 5));
  const ahead = await loss.at(moved(head, 0.005, direction));
  const behind = await loss.at(moved(head, -0.005, direction));
  const slope = innerProduct((await loss.at(head)).gradient, direction);
  expect(slope).toBeCloseTo((ahead.loss - behind.loss) / 0.01, 3);
  (await loss.curvature(head, direction)).forEach((product, at) =>
    expect(product).toBeCloseTo((ahead.gradient[at] - behind.gradient[at]) / 0.01, 3),
  );
});

test('a fit reaches the minimum, also from a start where Newton steps overshoot', async () => {
  const random = new Random(2);
  for (const start of [zeroHead(examples), zeroHead(examples).map(() => 5 * random.normal())]) {
    const { gradient } = await loss.at(await fitHead(loss, start, 1e-5, () => {}));
    expect(Math.hypot(...gradient)).toBeLessThan(1e-5);
  }
});
