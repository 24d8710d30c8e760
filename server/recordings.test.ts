import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  partName,
  scratchPath,
  writeRecording,
} from '../worker/signals/recorded/recording.fixture.ts';
import { sortPaths } from './recordings.ts';

const plan = { rows: 4, epochs: 1, losses: () => 1 };
const sorted = async (...paths) => {
  const { data, recordings } = await sortPaths(paths);
  return { data, runs: recordings.map(({ path }) => path) };
};

test('a run is known by its folder, or by the files in it', async () => {
  const run = writeRecording({ ...plan, embeddings: () => [1, 2] });
  expect(await sortPaths(['data.csv', run])).toEqual({
    data: ['data.csv'],
    recordings: [{ path: run, isCopy: false, hasEmbeddings: true }],
  });
  const files = [partName(0), 'embeddings', 'recording.json'].map((name) => join(run, name));
  expect(await sorted(...files)).toEqual({ data: [], runs: [run] });
});

test('seeds are one recording, whether their folder is given or all of them', async () => {
  const top = scratchPath('runs');
  const seeds = ['a', 'b', 'c'].map((name) => writeRecording(plan, join(top, name)));
  expect(await sorted(top)).toEqual({ data: [], runs: [top] });
  expect(await sorted(...seeds)).toEqual({ data: [], runs: [top] });
  expect(await sorted(seeds[0], seeds[1])).toEqual({ data: [], runs: seeds.slice(0, 2) });
});

test('a folder may hold data and its run, or a recording.json of its own', async () => {
  const top = scratchPath('work');
  mkdirSync(top);
  writeFileSync(join(top, 'data.csv'), 'a\n1\n');
  const run = writeRecording(plan, join(top, 'run'));
  expect(await sorted(top)).toEqual({ data: [top], runs: [run] });
  writeFileSync(join(run, 'recording.json'), '{"microphone": 2}');
  expect(await sorted(top)).toEqual({ data: [top], runs: [] });
});
