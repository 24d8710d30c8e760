import { expect, test } from 'vitest';
import { Random } from '../../../compute/random.ts';
import { openTask, prices } from '../../../tasks.fixture.ts';
import { roundTo, stepOf } from './rounding.ts';
import { spikeIn } from './spike.ts';
import { wildRows } from './wild.ts';

const auditOf = async (data) => (await (await openTask('regression', data)).audit({})).labels;

/** Labels that `labelOf` makes from two features and a source of chance. */
function made(labelOf, count = 500) {
  const random = new Random(3);
  const rows = Array.from({ length: count }, () => [random.normal(), random.normal()]);
  return { rows, labels: rows.map((row) => labelOf(row, random)) };
}

test('swapped prices are flagged at about their share, with a range that holds the true one', async () => {
  const { truth, wrong, ...data } = prices({ count: 500, noise: 0.1 });
  const { issues, noiseRate, evidence, predictability } = await auditOf(data);
  const [planted, hits] = [wrong.filter(Boolean).length, issues.filter(({ row }) => wrong[row])];
  expect(evidence).toBe('strong');
  expect((2 * hits.length) / (planted + issues.length)).toBeGreaterThan(0.8);
  expect(Math.abs(noiseRate - planted / 500)).toBeLessThan(0.03);
  expect(predictability.r2).toBeGreaterThan(0.95);
  const held = hits.filter(
    ({ row, plausible: [low, high] }) => low <= truth[row] && truth[row] <= high,
  );
  expect(held.length).toBeGreaterThan(0.8 * hits.length);
  for (const { label, reason, plausible } of issues) {
    expect(label).toMatch(/^\d+(\.\d\d?)?$/);
    expect(reason).toBe(`expected ${plausible[0]} to ${plausible[1]}`);
  }
});

test('a slipped decimal point or sign is undone exactly, and a code for a missing value is flagged', async () => {
  const { rows, truth } = prices();
  const factorOf = (row) => [10, 0.1, -1][row % 40] ?? 1;
  const labels = truth.map((own, row) =>
    row % 40 === 3 ? (row > 3 ? -999 : 1e300) : Number((own * factorOf(row)).toFixed(3)),
  );
  const { issues } = await auditOf({ rows, labels });
  const flagged = new Set(issues.map(({ row }) => row));
  expect([...labels.keys()].filter((row) => row % 40 < 4 && !flagged.has(row))).toEqual([]);
  expect(flagged.size).toBeLessThan(44);
  const undone = issues.filter(({ row, label }) => row % 40 < 3 && Number(label) === truth[row]);
  expect(undone.length).toBeGreaterThan(24);
});

test.each([
  ['a spread that varies', ([a, b], random) => 10 * a + Math.exp(b) * random.normal()],
  [
    'many zeros',
    ([a, b], random) => (b + random.normal() < 0 ? 0 : Math.exp(3 + a + 0.2 * random.normal())),
  ],
  ['small counts', ([a], random) => Math.floor(Math.exp(a - 0.5) * -Math.log(random.next()))],
  ['a cap', ([a], random) => Math.min(2, 2 * a + 0.3 * random.normal())],
])('clean labels with %s are hardly accused', async (_, labelOf) => {
  const { issues, predictability } = await auditOf(made(labelOf));
  expect(predictability.r2).toBeGreaterThan(0.15);
  expect(issues.length).toBeLessThan(3);
});

test('the far end of a steep tail is not flagged for lying beyond what the models have seen', async () => {
  const { rows, labels } = made(
    ([a, b], random) => Math.exp(2 * a + b + 0.02 * random.normal()),
    250,
  );
  const data = { rows: [...rows, [4.5, 2]], labels: [...labels, Math.exp(11.5)] };
  expect((await auditOf(data)).wrong[250]).toBeLessThan(0.5);
});

test('a value a million times beyond a heavy tail is flagged, and is no measure of Auto’s gain', async () => {
  const data = made(
    ([a], random) => Math.sinh(2 * a + (0.2 * random.normal()) / (0.1 + random.next())),
    1000,
  );
  for (const row of [3, 300, 600, 900]) data.labels[row] = -4e12;
  const curation = await openTask('regression', data);
  const { wrong, predictability } = (await curation.audit({})).labels;
  for (const row of [3, 300, 600, 900]) expect(wrong[row]).toBeGreaterThan(0.99);
  expect(predictability.typicalError).toBeLessThan(5);
  const { explanation, diagnostics } = await curation.select({
    method: 'auto',
    budget: { count: 400 },
  });
  expect(explanation).toContain('far worse than guessing the mean');
  const { series } = diagnostics.find(({ title }) => title.startsWith('R²'));
  expect(series.map(({ name }) => name)).toEqual(['Auto']);
  expect(series[0].y.at(-1)).toBeGreaterThan(0.3);
  expect([...wildRows(Float64Array.from({ length: 500 }, (_, row) => 7 * +(row < 3)))]).toEqual([]);
});

test('features that say little or nothing give no verdict', async () => {
  const faint = await auditOf(made(([a], random) => 0.3 * a + random.normal()));
  expect(faint).toMatchObject({ evidence: 'none', noiseRate: null, issues: [] });
  expect(faint.warnings[0]).toMatch(/too poorly .* R²; the typical error is 0\.\d+/);
  const none = await auditOf(made((_, random) => random.normal(), 100));
  expect(none.warnings[0]).toContain('no better than chance');
  const constant = await auditOf(made(() => 7, 50));
  expect(constant.warnings).toEqual(['The labels were not checked: every row has the same value.']);
});

test('the rounding of a column is found, and kept', () => {
  const stepIn = (valueAt) => stepOf(Float64Array.from({ length: 50 }, (_, at) => valueAt(at)));
  expect(stepIn((at) => 500 * (at + 7))).toBe(500);
  expect(stepIn((at) => at / 4)).toBe(0.25);
  expect(stepIn((at) => Math.fround(1 + at * 0.07))).toBe(0.01);
  expect(stepIn(Math.sqrt)).toBe(0);
  expect([roundTo(0.2951, 0.1), roundTo(-0.001, 0.01), roundTo(1240, 500)]).toEqual([0.3, 0, 1000]);
});

test('zero and a cap are spikes, and a far-off code is not', () => {
  const withTen = (value) =>
    Float64Array.from({ length: 100 }, (_, at) => (at < 10 ? value : at)).sort();
  expect([0, 100, -999].map((value) => spikeIn(withTen(value)))).toEqual([0, 100, undefined]);
});
