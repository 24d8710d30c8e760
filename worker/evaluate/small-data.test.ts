import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { open, openRows } from '../curation.fixture.ts';
import { topicalTexts } from '../features/text/texts.fixture.ts';

async function allRows(curation, learner) {
  const request = { methods: [], budgets: [{ percent: 50 }], learner, seeds: 1 };
  return (await curation.compare(request)).trials.find(({ method }) => method === 'all').values;
}

test.each([
  ['linear', 60],
  ['mlp', 60],
  ['linear', 250],
])(
  'the %s learner classifies %i texts, whose features are as many as they',
  async (learner, count) => {
    const lines = topicalTexts(count, 3, 10).map((text, row) => `${text},topic${row % 3}`);
    const curation = await open({ 'texts.csv': `text,label\n${lines.join('\n')}\n` });
    expect((await allRows(curation, learner)).accuracy).toBeGreaterThan(90);
  },
);

test('few wide vectors are learnt along their principal axes', async () => {
  const random = new Random(1);
  const labels = Array.from({ length: 100 }, (_, row) => row % 2);
  const rows = labels.map((label) =>
    Array.from({ length: 600 }, () => random.normal() + 0.4 * label),
  );
  expect((await allRows(await openRows(rows, labels), 'linear')).accuracy).toBeGreaterThan(90);
});
