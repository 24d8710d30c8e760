import { expect, test } from 'vitest';
import { openTask, prices, tagged } from '../../tasks.fixture.ts';

const [COUNT, COPIED] = [400, 40];

test.each([
  ['regression', prices({ count: COUNT, noise: 0.1 })],
  ['multi-label', tagged({ count: COUNT, noise: 0.1 })],
])('in %s, copies do not vouch for a wrong label, and share its verdict', async (task, data) => {
  const originals = Array.from({ length: 2 * COUNT }, (_, row) =>
    row < COUNT ? row : row % COPIED,
  );
  const [rows, labels] = [data.rows, data.labels].map((own) => originals.map((row) => own[row]));
  const { issues, predictability } = (await (await openTask(task, { rows, labels })).audit({}))
    .labels;
  const suggestions = new Map(issues.map(({ row, label }) => [row, label]));
  originals.forEach((original, row) =>
    expect(suggestions.get(row)).toBe(suggestions.get(original)),
  );

  const copiedErrors = originals.slice(0, COPIED).filter((row) => data.wrong[row]);
  const found = copiedErrors.filter((row) => suggestions.has(row));
  expect(found.length).toBeGreaterThan(copiedErrors.length / 2);
  expect(issues.filter(({ row }) => !data.wrong[originals[row]]).length).toBeLessThan(15);
  const counted = predictability.tags?.reduce((sum, tag) => sum + tag.missing + tag.spurious, 0);
  expect(counted ?? 0).toBe(issues.flatMap(({ tags = [] }) => tags).length);
});
