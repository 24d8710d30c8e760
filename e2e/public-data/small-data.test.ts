import { expect, test } from 'vitest';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { Job } from '../../worker/compute/job.ts';
import { positions } from '../../worker/compute/order.ts';
import { Random } from '../../worker/compute/random.ts';
import { open, tableOf } from '../../worker/curation.fixture.ts';
import { pseudoLabels } from '../../worker/methods/dash/dash.ts';
import { queue } from '../../worker/methods/queue/next-batch.ts';
import { publicFile } from './public-data.fixture.ts';

const csvOf = (header, rows) =>
  [header, ...rows]
    .map((cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`)
    .join('');

/** Banking77's queries of its first intents, shuffled. */
async function queries(intents) {
  const { text, category } = (await tableOf([publicFile('banking77/train.csv')])).cells;
  const wanted = [...new Set(category)].slice(0, intents);
  const rows = text
    .map((own, row) => [own, category[row]])
    .filter(([, own]) => wanted.includes(own));
  return Array.from(new Random(0).shuffle(positions(rows.length)), (at) => rows[at]);
}

// On the same features, scikit-learn's logistic regression scores at most 85.4% with any penalty.
test.each(['mlp', 'linear'])('the %s learner is near a tuned peer on 50 texts', async (learner) => {
  const [rows, header] = [await queries(4), ['text', 'label']];
  const curation = await open({
    'train.csv': csvOf(header, rows.slice(0, 50)),
    'test.csv': csvOf(header, rows.slice(50)),
  });
  const request = { methods: [], budgets: [{ percent: 50 }], learner, seeds: 1 };
  const { trials } = await curation.compare(request);
  expect(trials.find(({ method }) => method === 'all').values.accuracy).toBeGreaterThan(80.4);
});

test('after two batches of four intents, pseudo-labels are right and say so truly', async () => {
  const rows = await queries(4);
  const curation = await open({
    'texts.csv': csvOf(
      ['text'],
      rows.map(([text]) => [text]),
    ),
  });
  for (let batch = 0; batch < 2; batch++) {
    const next = await queue(
      curation.workspace,
      { method: 'usl', budget: { count: 20 } },
      new Job(),
    );
    const relabel = Array.from(next.rows, (row) => {
      return { rows: [row], label: rows[row][1], origin: 'curator' };
    });
    curation.edit({ edit: { relabel } });
  }
  const { labels, confidences } = await pseudoLabels(curation.workspace, {}, new Job());
  const { classNames } = curation.workspace.edited.whole.target;
  const admitted = [...labels.keys()].filter((row) => labels[row] !== UNLABELLED);
  const meanOf = (valueOf) =>
    admitted.reduce((sum, row) => sum + valueOf(row), 0) / admitted.length;
  const right = meanOf((row) => Number(classNames[labels[row]] === rows[row][1]));
  expect(admitted.length).toBeGreaterThan(rows.length / 2);
  expect(right).toBeGreaterThan(0.9);
  expect(Math.abs(meanOf((row) => confidences[row]) - right)).toBeLessThan(0.1);
}, 180_000);
