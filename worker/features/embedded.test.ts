import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { Job } from '../compute/job.ts';
import { png, writeFiles } from '../curation.fixture.ts';
import { openDataset } from '../curation.ts';

beforeEach(() => {
  vi.stubEnv('WINNOW_CACHE_DIR', join(dirname(writeFiles({ a: '' })[0]), 'cache'));
});

async function embed(path, options = {}, onStage = () => {}) {
  const stages = new Set();
  const job = new Job((stage, fraction) => {
    if (!/^(Reading|Listing)/.test(stage)) onStage(job, fraction, stages.add(stage));
  });
  const values = (await openDataset(path, { threads: 0, ...options }, job)).embedding();
  return { values, worked: stages.size > 0 };
}

test('pictures are embedded once, and again when one of them changes', async () => {
  const [folder] = writeFiles({
    'p/a/1.png': await png(200),
    'p/b/1.png': await png(0, 200),
    'p/b/2.png': await png(9),
  });
  const first = await embed(folder);
  expect(first.worked).toBe(true);
  expect(await embed(folder)).toEqual({ values: first.values, worked: false });
  writeFileSync(join(folder, 'a/1.png'), await png(0, 0, 90));
  expect((await embed(folder)).values).not.toEqual(first.values);
});

test('embedding can be cancelled, and leaves nothing half done in the cache', async () => {
  const [file] = writeFiles({
    'a.csv': 'text\nmy card is lost\nwhere is my card\nsend money abroad\n',
  });
  await expect(embed(file, {}, (job) => job.cancel())).rejects.toThrow('Cancelled');
  expect((await embed(file)).values).toEqual((await embed(file, { cache: false })).values);
});
