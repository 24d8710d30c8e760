import { expect, test } from 'vitest';
import { rankingAt, standingsOf } from '../../protocol/experiment/standings.ts';
import { describeExperiment } from '../../protocol/experiment/words.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { open } from '../curation.fixture.ts';
import { jsonLines, records } from '../models/language/two-topics.fixture.ts';
import { tokenised } from '../signals/tokens/built-in-text.ts';
import { perplexityJudge } from './perplexity.ts';

const files = {
  'train.jsonl': jsonLines(records(60, (row) => Number(row % 4 > 0))),
  'validation.jsonl': jsonLines(records(10, () => 0, 2)),
  'test.jsonl': jsonLines(records(10, () => 0, 3)),
};
const request = { budgets: [{ percent: 25 }], learner: 'linear', seeds: 1 };

test('text without labels is judged by perplexity once a language-model method enters', async () => {
  const curation = await open(files);
  const parameters = { pds: { steps: 5, noise: 0 } };
  const comparison = await curation.compare({ ...request, methods: ['pds'], parameters });
  const { setting } = comparison;
  expect(setting.measures).toEqual(['perplexity']);
  expect(describeExperiment(comparison)).toContain('language model');
  const [best] = rankingAt(standingsOf(comparison), '25%', 'perplexity', setting);
  expect(best.method).toBe('pds');
  expect(best.against.random.lead.mean).toBeGreaterThan(0.1 * best.values.perplexity.mean);
  expect(comparison.warnings.join()).not.toContain('masks');
  const plain = await curation.compare({ ...request, methods: ['kcenter'] });
  expect(plain.setting.measures[0]).toBe('coverage');
});

test('a row without weight teaches nothing, and a mask costs a subset nothing', async () => {
  const { services, edited } = (await open(files)).workspace;
  const context = { ...services, pool: edited.training, seed: 0, job: new Job() };
  const judge = await perplexityJudge(context, edited.split('test'));
  const [rows, { starts }] = [positions(60), await tokenised(context)];
  const isOff = (row) => Number(row % 4 > 0);
  const maskOf = (row) => new Uint8Array(starts[row + 1] - starts[row]).fill(isOff(row));
  const plain = await judge({ rows }, 0);
  const weighted = await judge({ rows, weights: Float32Array.from(rows, isOff) }, 0);
  expect(weighted.values.perplexity).toBeGreaterThan(10 * plain.values.perplexity);
  expect(await judge({ rows, maskOf }, 0)).toEqual(plain);
});

test('a comparison says that it has not judged the masks', async () => {
  const { warnings } = await (await open(files)).compare({ ...request, methods: ['tokentune'] });
  expect(warnings).toContainEqual(expect.stringContaining('cannot judge token masks'));
});
