import { expect, test } from 'vitest';
import { spellSet } from '../../../../protocol/dataset/tasks.ts';
import { Random } from '../../../compute/random.ts';
import { openTask, tagged } from '../../../tasks.fixture.ts';
import { fitFloors, sigmoid } from './floors.ts';

async function auditOf(data) {
  const curation = await openTask('multi-label', data);
  const names = curation.summary.classes.map(({ name }) => name);
  return { ...(await curation.audit({})).labels, names };
}

test('toggled tags are found and named, and the suggestion is the true set', async () => {
  const { truth, wrong, ...data } = tagged({ count: 600, noise: 0.1 });
  const { issues, names, predictability, evidence } = await auditOf(data);
  const mended = issues.filter(({ row, label }) => label === spellSet(truth[row]));
  expect(evidence).toBe('strong');
  expect((2 * mended.length) / (wrong.filter(Boolean).length + issues.length)).toBeGreaterThan(
    0.85,
  );
  for (const { row, tags, reason } of mended) {
    const [name, isMissing] = [names[tags[0].label], tags[0].fault === 'missing'];
    expect(truth[row].includes(name)).toBe(isMissing);
    expect(reason).toBe(`${isMissing ? 'lacks' : 'should not have'} ${name}`);
  }
  const counts = predictability.tags.map(({ missing, spurious }) => missing + spurious);
  expect(counts.reduce((a, b) => a + b)).toBe(issues.flatMap(({ tags }) => tags).length);
});

test('a label that is often left out gets a rate of its own', async () => {
  const { rows, truth } = tagged({ count: 800 });
  const labels = truth.map((own, row) => own.filter((tag) => tag !== 'sweet' || row % 4 > 0));
  const { names, predictability } = await auditOf({ rows, labels });
  const [worst, ...others] = predictability.tags;
  expect(names[worst.label]).toBe('sweet');
  expect(Math.abs(worst.missingRate - 0.25)).toBeLessThan(0.12);
  expect(others.filter(({ missingRate }) => missingRate > 0.05)).toEqual([]);
});

test('clean sets are not accused, even of rare labels that nothing predicts', async () => {
  const { rows, truth } = tagged({ count: 500 });
  const labels = truth.map((own, row) => [
    ...own,
    ...(row % 40 ? [] : ['odd']),
    ...(row === 7 ? ['once'] : []),
  ]);
  const { issues, warnings } = await auditOf({ rows, labels });
  expect(issues).toEqual([]);
  expect(warnings).toEqual(['1 label has fewer than 5 rows, too few to check: once.']);
});

test('a long tail of labels with one row each does not hide the errors in the others', async () => {
  const { rows, labels, wrong } = tagged({ count: 200, noise: 0.15 });
  const { issues } = await auditOf({
    rows,
    labels: labels.map((own, row) => [...own, `only ${row}`]),
  });
  expect(issues.length).toBeGreaterThan(10);
  expect(issues.filter(({ row }) => !wrong[row]).length).toBeLessThan(4);
});

test('a lone plain error is found', async () => {
  const random = new Random(1);
  const truth = Array.from({ length: 200 }, (_, row) =>
    ['a', 'b'].filter((_, at) => row & (1 << at)),
  );
  const rows = truth.map((own) =>
    ['a', 'b'].map((tag) => random.normal() + 10 * own.includes(tag)),
  );
  const { issues } = await auditOf({ rows, labels: truth.with(3, ['a']) });
  expect(issues).toMatchObject([{ row: 3, reason: 'lacks b' }]);
});

test('features that hardly predict the labels give no verdict', async () => {
  const [{ rows, labels }, random] = [tagged({ count: 800, noise: 0.1 }), new Random(2)];
  const blurred = rows.map((row) => row.map((value) => value + 14 * random.normal()));
  const { evidence, noiseRate, warnings } = await auditOf({ rows: blurred, labels });
  expect([evidence, noiseRate]).toEqual(['none', null]);
  expect(warnings[0]).toMatch(/too poorly .* mean average precision/);
});

test('the rates that made a curve are the likeliest', () => {
  const places = Float64Array.from({ length: 21 }, (_, at) => at - 10);
  const marked = places.map((place) => 500 * (0.05 + 0.75 * sigmoid(2 * place - 1)));
  const all = [0, 0.1, 0.2, 0.3].flatMap((missing) =>
    [0, 0.05, 0.1].map((spurious) => ({ missing, spurious })),
  );
  const fits = fitFloors({ places, marked, rows: places.map(() => 500) }, all);
  const [best] = fits.toSorted((a, b) => b.likelihood - a.likelihood);
  expect(best).toMatchObject({ missing: 0.2, spurious: 0.05 });
  expect(best.slope).toBeCloseTo(2, 1);
});
