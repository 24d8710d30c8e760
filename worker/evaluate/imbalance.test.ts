import { expect, test } from 'vitest';
import { describeExperiment } from '../../protocol/experiment/words.ts';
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
  expect(describeExperiment(comparison)).toMatch(/ranked by AUC.* \d+ rows of .*"fraud"/);
  const all = JSON.parse(reportText(comparison, 'json')).find(({ method }) => method === 'all');
  expect(all.auc).toBeGreaterThan(87);
  expect(all.accuracy).toBeGreaterThan(94);
});

test('a hold-out without the rare class is said to show nothing about it', async () => {
  const heldOut = drawHoldOut(100, () => '', 0);
  const curation = await rareTable(100, (row) => row < 8 && !heldOut.includes(row));
  const { setting } = await curation.compare(request);
  expect(setting.measures).not.toContain('auc');
  expect(describeExperiment({ setting, trials: [] })).toContain(
    'No held-out row is of the class "fraud"',
  );
});
