import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { openTask, prices, tagged, TAGS } from '../../tasks.fixture.ts';

const random = new Random(4);
const csv = (header, lines) => writeFiles({ 'p.csv': `${header}\n${lines.join('\n')}\n` })[0];
/** Features that say nothing, so that only the file can find anything. */
const blind = ({ rows, labels }) => ({
  labels,
  rows: rows.map(() => [random.normal(), random.normal()]),
});

function f1Of({ issues }, wrong) {
  const hits = issues.filter(({ row }) => wrong[row]).length;
  return (2 * hits) / (issues.length + wrong.filter(Boolean).length);
}

test("the curator's predicted numbers judge the labels, and bad files are refused", async () => {
  const data = prices({ noise: 0.1 });
  const curation = await openTask('regression', blind(data));
  const audit = (header, lines) => curation.audit({ probabilities: csv(header, lines) });
  const predicted = data.truth.map((own) => own * Math.exp(0.03 * random.normal()));
  const found = await audit(
    'id,price,y_pred',
    predicted.map((own, row) => [row, data.labels[row], own]),
  );
  expect(f1Of(found.labels, data.wrong)).toBeGreaterThan(0.85);
  expect(found.signalSource).toBe('the predictions in "p.csv"');

  await expect(audit('p', predicted.toReversed())).rejects.toThrow('no more than chance');
  await expect(audit('p', data.labels)).rejects.toThrow('the labels themselves');
  await expect(audit('p', predicted.slice(1))).rejects.toThrow('it has 399 rows');
  await expect(
    audit(
      'a,b',
      predicted.map((own) => [own, own]),
    ),
  ).rejects.toThrow('one prediction a row');
  const gappy = predicted.map((own, row) => [row, row === 5 ? '' : own]);
  await expect(audit('id,p', gappy)).rejects.toThrow('p.csv, row 5: the column "p" has no value.');
});

test('a model that has learnt the wrong numbers by heart is warned of', async () => {
  const data = prices({ noise: 0.1 });
  const probabilities = csv(
    'p',
    data.labels.map((own) => own * Math.exp(0.01 * random.normal())),
  );
  const { labels } = await (await openTask('regression', data)).audit({ probabilities });
  expect(labels.warnings.join()).toContain('may have trained on these rows');
});

test("the curator's probabilities of each label are matched by name", async () => {
  const data = tagged({ count: 600, noise: 0.1 });
  const curation = await openTask('multi-label', blind(data));
  const lines = data.rows.map((row) => row.map((value) => 1 / (1 + Math.exp(6 - 2 * value))));
  const header = TAGS.map((tag) => `p_${tag}`);
  const { labels } = await curation.audit({ probabilities: csv(header, lines) });
  expect(f1Of(labels, data.wrong)).toBeGreaterThan(0.85);
  const short = csv(
    'a,b,c',
    lines.map((line) => line.slice(1)),
  );
  await expect(curation.audit({ probabilities: short })).rejects.toThrow('there are 4 labels');
});
