import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mixedText } from '../../bench/mixed-text.ts';
import { openDataset } from '../../worker/curation.ts';
import { publicFile } from './public-data.fixture.ts';

test('with a GSM8K target, PDS prefers GSM8K to Banking77, and trains a better model', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'winnow-mix-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { pool, target, test, sums } = await mixedText(
    { gsm8k: publicFile('gsm8k'), banking77: publicFile('banking77') },
    { sums: 100, queries: 400, target: 50, test: 50 },
    folder,
  );
  const splits = { validationFiles: [target], testFiles: [test] };
  const curation = await openDataset(pool, { threads: 0, cache: false, ...splits });
  const { trials } = await curation.compare({
    methods: ['pds'],
    budgets: [{ percent: 10 }],
    parameters: { pds: { steps: 20 } },
    learner: 'mlp',
    seeds: 1,
  });
  const [pds, random] = ['pds', 'random'].map((id) => trials.find(({ method }) => method === id));
  // GSM8K is a fifth of the pool.
  expect(pds.kept.filter((row) => row < sums).length / pds.rows).toBeGreaterThan(0.8);
  expect(pds.values.perplexity).toBeLessThan(0.8 * random.values.perplexity);
});
