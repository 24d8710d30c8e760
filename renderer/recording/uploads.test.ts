import { expect, test } from 'vitest';
import { recordingUploads } from './uploads.ts';

const PART = 'epoch-0000-rank-0-part-0000.npz';
const sent = (...paths) =>
  recordingUploads(paths.map((path) => ({ path }))).map(({ path }) => path);

test('checkpoints and drafts in a run are not copied, and the data beside it is', () => {
  const own = ['work/run/recording.json', `work/run/${PART}`, `work/run/embeddings/${PART}`];
  expect(sent('work/data.csv', ...own, 'work/run/model.pt', `work/run/${PART}.tmp`)).toEqual([
    'work/data.csv',
    ...own,
  ]);
});

test('loose parts, and runs side by side, are given a folder', () => {
  expect(sent('recording.json', PART, 'data.csv')).toEqual([
    'run/recording.json',
    `run/${PART}`,
    'data.csv',
  ]);
  const seeds = ['a/recording.json', `a/${PART}`, 'b/recording.json', `b/${PART}`];
  expect(sent(...seeds)).toEqual(seeds.map((path) => `runs/${path}`));
});

test("a dataset's own recording.json changes nothing", () => {
  const files = ['birds/recording.json', 'birds/calls.csv'];
  expect(sent(...files)).toEqual(files);
});
