import { expect, test } from 'vitest';
import { describeSetting, rankingAt } from '../../protocol/standings.ts';
import { Random } from '../compute/random.ts';
import { openRows } from '../curation.fixture.ts';
import { reportText } from '../export/report/report.ts';
import { drawHoldOut } from './hold-out.ts';

const request = { methods: [], budgets: [{ percent: 50 }], learner: 'mlp', seeds: 1 };

/** The best possible AUC is Φ(2 / √2) = 0.92. */
function rareTable(count, isPositive) {
  const random = new Random(2);
  const labels = Array.from({ length: count }, (_, row) => (isPositive(row) ? 'fraud' : 'fine'));
  const rows = labels.map((label) =>
    Array.from({ length: 20 }, (_, at) => random.normal() + Number(label === 'fraud' && at < 4)),
  );
  return openRows(rows, labels);
}

test.each(['mlp', 'linear'])('the %s learner ranks rare positives, by AUC', async (learner) => {
  const curation = await rareTable(3000, (row) => row % 25 === 0);
  const comparison = await curation.compare({ ...request, learner });
  expect(comparison.setting.measures[0]).toBe('auc');
  expect(describeSetting(comparison.setting)).toMatch(/ranked by AUC.* \d+ rows of .*"fraud"/);
  const all = JSON.parse(reportText(comparison, 'json')).find(({ method }) => method === 'all');
  expect(all.auc).toBeGreaterThan(87);
  expect(all.accuracy).toBeGreaterThan(94);
});

test('a hold-out without the rare class is said to show nothing about it', async () => {
  const heldOut = drawHoldOut(100, () => '', 0);
  const curation = await rareTable(100, (row) => row < 8 && !heldOut.includes(row));
  const { setting } = await curation.compare(request);
  expect(setting.measures).not.toContain('auc');
  expect(describeSetting(setting)).toContain('No held-out row is of the class "fraud"');
});

test('a lead that rests on a few rare rows is within noise', () => {
  const verdictWith = (heldOutClasses) => {
    const standings = Object.entries({ random: 80, auto: 88 }).map(([method, mean]) => {
      return { method, budget: '10%', values: { auc: { mean, stderr: 0 } } };
    });
    return rankingAt(standings, '10%', 'auc', { heldOutRows: 2000, heldOutClasses })[0].verdict;
  };
  expect(verdictWith([1990, 10])).toBe('within noise of random');
  expect(verdictWith([1800, 200])).toBe('beats random by 8.0');
});
