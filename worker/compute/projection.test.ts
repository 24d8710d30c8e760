import { expect, test } from 'vitest';
import { work } from '../curation.fixture.ts';
import { createMatrix } from './matrix.ts';
import { principalComponents } from './projection.ts';
import { Random } from './random.ts';
import { columnMoments } from './scaling.ts';

test('the components come widest first, and those beyond the rank are zero', async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 4000 }, () => {
    const [wide, narrow] = [5 * random.normal(), 2 * random.normal()];
    return [0.6 * wide + 0.8 * narrow, 0, 0.8 * wide - 0.6 * narrow];
  });
  const matrix = createMatrix(4000, 3, rows.flat());
  const found = await principalComponents(work(), { view: { matrix }, count: 3, iterations: 20 });
  const [first, second, third] = columnMoments(found).deviations;
  expect(first).toBeCloseTo(5, 0.5);
  expect(second).toBeCloseTo(2, 1);
  expect(third).toBeCloseTo(0, 3);
});
