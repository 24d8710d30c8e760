import { expect, test } from 'vitest';
import { blobs, open, openRows } from '../../curation.fixture.ts';

const { rows, labels, truth, wrong } = blobs({ count: 500, noise: 0.08 });
const run = { method: 'influence', budget: { percent: 90 } };

/** The first 400 rows for training, and as validation those of the rest in the true class given. */
function openWithValidation(label) {
  const lines = rows.flatMap((values, row) => {
    if (row < 400) return [[...values, `c${labels[row]}`, 'train'].join()];
    return truth[row] === label ? [[...values, `c${label}`, 'validation'].join()] : [];
  });
  return open({ 'blobs.csv': `a,b,c,d,e,f,g,h,label,split\n${lines.join('\n')}\n` });
}

/** The label whose rows, taken together, do the target most good. */
function mostUseful({ scores }) {
  const { values } = scores.find(({ name }) => name === 'Signed influence');
  const sums = [0, 0, 0, 0];
  values.subarray(0, 400).forEach((value, row) => (sums[labels[row]] += value || 0));
  return sums.indexOf(Math.max(...sums));
}

test('with no target it warns, scores every row and trims wrong labels first', async () => {
  const curation = await openRows(rows, labels);
  const { kept, warnings } = await curation.select({ ...run, parameters: { byClass: false } });
  expect(kept.filter((row) => wrong[row]).length).toBeLessThan(wrong.filter(Boolean).length / 2);
  expect(warnings).toEqual([expect.stringContaining('stood in')]);
  const [{ values }] = (await curation.fit(run)).scores;
  const highestKept = Math.max(...Array.from(kept, (row) => values[row]));
  expect(values.filter((score) => score > highestKept)).toHaveLength(50);
});

test('it follows a validation split', async () => {
  const selections = [];
  for (const label of [1, 3]) {
    const curation = await openWithValidation(label);
    const fit = await curation.fit(run);
    expect(fit).toMatchObject({ available: 400, warnings: [] });
    expect(mostUseful(fit)).toBe(label);
    selections.push((await curation.select(run)).kept);
  }
  expect(selections[0]).not.toEqual(selections[1]);
});

test('it follows target rows, and never keeps them', async () => {
  const curation = await openRows(rows, labels);
  for (const label of [0, 2]) {
    const targetRows = [...rows.keys()].filter((row) => row >= 400 && labels[row] === label);
    const aimed = { ...run, parameters: { targetRows } };
    expect(mostUseful(await curation.fit(aimed))).toBe(label);
    const { kept, warnings } = await curation.select(aimed);
    expect(kept.filter((row) => targetRows.includes(row))).toHaveLength(0);
    expect(warnings).toEqual([]);
  }
});

test('it warns when a class is left with no rows', async () => {
  const curation = await openRows(rows, labels);
  const { warnings } = await curation.select({ ...run, budget: { count: 3 } });
  expect(warnings).toContainEqual(expect.stringContaining('No row is left of 1 class'));
});
