import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';

const { rows, labels, wrong } = blobs({ noise: 0.15 });
const curation = await openRows(rows, labels);

test.each(['el2n', 'forgetting', 'aum'])('%s ranks flipped labels hardest', async (method) => {
  const flipped = async (parameters, count) => {
    const { kept } = await curation.select({ method, budget: { count }, parameters });
    return kept.filter((row) => wrong[row]).length;
  };
  expect(await flipped({ stratify: false }, 30)).toBe(30);
  expect(await flipped({ keep: 'easiest' }, 200)).toBe(0);
});
