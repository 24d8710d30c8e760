import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { open } from '../../curation.fixture.ts';
import { narrowed } from '../../features/pool.ts';
import { jsonLines, records } from '../../models/language/two-topics.fixture.ts';
import { languageLearner, prepareLanguageLearner } from './language-learner.ts';

test('it learns from the rows that have weight, and reports losses from before a step', async () => {
  const { services, edited } = (await open({ 'a.jsonl': jsonLines(records(40)) })).workspace;
  const [rows, job] = [positions(30), new Job()];
  const context = { ...services, pool: narrowed(edited.training, rows), seed: 0, job };
  const heldOut = narrowed(edited.training, Int32Array.of(30, 32, 34, 36));
  const input = structuredClone(await prepareLanguageLearner(context, heldOut));
  const perplexityAfter = async (topic) => {
    const learner = languageLearner(input, { device: new CpuDevice(), job });
    const weights = Float32Array.from(rows, (row) => Number(row % 2 === topic));
    const before = await learner.losses(rows);
    expect(await learner.step(rows, weights, 1)).toEqual(before);
    for (let step = 0; step < 20; step++) await learner.step(rows, weights, 1);
    return learner.judge();
  };
  expect(await perplexityAfter(0)).toBeLessThan(5);
  expect(await perplexityAfter(1)).toBeGreaterThan(100);
});
