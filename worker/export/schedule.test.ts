import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { samplerSnippet } from '../../protocol/schedule/sampler.ts';
import { Job } from '../compute/job.ts';
import { open } from '../curation.fixture.ts';
import { read } from '../formats/files.fixture.ts';
import { originOf } from './recipe.ts';
import { writeSchedule } from './schedule.ts';
import { emptyFolder } from './subset/exportable.fixture.ts';

const { workspace } = await open({ 't.csv': 'x,y\n1.5,2\n2.5,1\n3.5,7\n4.5,3\n' });
const request = { method: 'rs2', budget: { count: 3 }, batchSize: 2, seed: 5 };
const schedule = {
  batchSize: 2,
  // A view into a larger buffer, and a round without weights beside one with them.
  rounds: [
    { firstStep: 0, rows: Int32Array.of(9, 3, 0, 2).subarray(1) },
    { firstStep: 2, rows: Int32Array.of(1, 3), weights: Float32Array.of(0.1, 1.9) },
  ],
  learningRates: Float32Array.of(1, 0.75, 0.25),
};
const recipe = { method: 'rs2', budget: '3', epochs: 30, batchSize: 2, seed: 5 };

async function written(format) {
  const path = join(emptyFolder(), 'out');
  await writeSchedule({ request, schedule, origin: originOf(workspace) }, format, path, new Job());
  return readFileSync(path);
}

test('JSON Lines has a line for each round, and the recipe on the first', async () => {
  const lines = String(await written('jsonl'))
    .trimEnd()
    .split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    {
      ...{ round: 0, step: 0, batch_size: 2, indices: [3, 0, 2], learning_rates: [1, 0.75] },
      recipe: expect.objectContaining(recipe),
    },
    {
      round: 1,
      step: 2,
      batch_size: 2,
      indices: [1, 3],
      weights: [0.1, 1.9],
      learning_rates: [0.25],
    },
  ]);
});

test('an .npz has flat arrays with offsets', async () => {
  const files = unzipSync(await written('npz'));
  const values = async (name) => [...(await read('a.npy', files[`${name}.npy`])).columns[0].values];
  expect(await values('indices')).toEqual([3, 0, 2, 1, 3]);
  expect(await values('weights')).toEqual([...Float32Array.of(1, 1, 1, 0.1, 1.9)]);
  expect(await values('offsets')).toEqual([0, 3, 5]);
  expect(await values('steps')).toEqual([0, 2, 3]);
  expect(await values('learning_rates')).toEqual([1, 0.75, 0.25]);
  expect(JSON.parse(String(Buffer.from(files['recipe.json'])))).toMatchObject({
    ...recipe,
    inputs: [{ file: 't.csv' }],
  });
});

test.each(['jsonl', 'npz'])(
  '.%s never replaces a source, nor is left half done',
  async (format) => {
    const [{ path }] = workspace.edited.dataset.sources.files;
    const write = (target, job) =>
      writeSchedule({ request, schedule, origin: originOf(workspace) }, format, target, job);
    await expect(write(path, new Job())).rejects.toThrow("dataset's own files");

    const [folder, cancelled] = [emptyFolder(), new Job()];
    cancelled.cancel();
    await expect(write(join(folder, 'out'), cancelled)).rejects.toThrow();
    expect(readdirSync(folder)).toEqual([]);
  },
);

test('the manual shows the sampler that the window does', () => {
  const manual = readFileSync(new URL('../../docs/schedules.md', import.meta.url), 'utf8');
  expect(manual).toContain(`\n${samplerSnippet('schedule.jsonl')}\n`);
});
