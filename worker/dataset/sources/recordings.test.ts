import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { blobs, npyOf, tableOf, writeFiles } from '../../curation.fixture.ts';
import { openDataset } from '../../curation.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import {
  partName,
  scratchPath,
  writePart,
  writeRecording,
} from '../../signals/recorded/recording.fixture.ts';
import { createDataset } from '../dataset.ts';
import { rowKeysOf } from '../keys/row-keys.ts';

const plan = { rows: 4, epochs: 2, losses: () => 1, embeddings: (row) => [row, 10] };
const csv = (lines, name = 'data.csv') => writeFiles({ [name]: `${lines.join('\n')}\n` })[0];
const data = csv(['size,label', '1.5,cat', '2.5,dog', '3.5,cat', '4.5,dog']);
const open = (paths) => openDataset(paths, { threads: 0, cache: false });

function addEmbeddings(run, epoch, rows, vectors) {
  const arrays = {
    rows: encodeNpy(Int32Array.from(rows), [rows.length]),
    embeddings: npyOf(vectors),
  };
  writePart(join(run, 'embeddings', partName(epoch)), arrays);
}

test("each row's latest embedding is the features, before any vectors of the data's own", async () => {
  const run = writeRecording(plan);
  addEmbeddings(
    run,
    0,
    [0, 1],
    [
      [-1, -1],
      [-1, -1],
    ],
  );
  addEmbeddings(
    run,
    7,
    [2, 2],
    [
      [-1, -1],
      [7, 7],
    ],
  );
  const [wide] = writeFiles({ 'emb.npy': npyOf([0, 1, 2, 3].map((row) => [row, 1, 2, 3])) });
  const { cells, roles, warnings } = await tableOf([run, data, wide]);
  expect(cells.embedding).toEqual(['[0, 10]', '[1, 10]', '[7, 7]', '[3, 10]']);
  expect(roles).toEqual({ emb: 'ignore', size: 'score', label: 'label', embedding: 'vector' });
  expect(warnings).toEqual([expect.stringMatching(/recorded in run.*hide wrong labels.*flatter/)]);
});

test('alone, it gives its labels too, and a row that it never met is excluded', async () => {
  const run = writeRecording({
    ...plan,
    classes: ['dog', 'cat'],
    labels: [1, 0, -1, 0],
    order: () => [2, 1, 0],
  });
  expect((await tableOf([run])).cells.label).toEqual(['cat', 'dog', '', '']);
  const { excluded } = (await open([run])).summary;
  expect(excluded).toEqual([{ row: 3, reason: 'embedding was not recorded for this row' }]);
});

test('it may cover only the training rows, of files or of a column', async () => {
  const run = writeRecording(plan);
  const splits = ['train', 'test', 'train', 'train', 'val', 'train'];
  const mixed = csv(['size,label,split', ...splits.map((split, row) => `${row}.5,a,${split}`)]);
  const { cells, warnings } = await tableOf([mixed, run]);
  expect(cells.embedding.map((cell) => cell[1]).join('')).toBe('0N12N3');
  expect(warnings[0]).toMatch(/run covers only the training rows. The 2 held-out rows/);
  const testFiles = [csv(['size,label', '9.5,dog'], 'test.csv')];
  expect((await tableOf([data, run], { testFiles })).cells.embedding.slice(3)).toEqual([
    '[3, 10]',
    '[NaN, NaN]',
  ]);
  const held = writeRecording({ ...plan, rows: 1 }, scratchPath('held'));
  const both = await tableOf([data, run], { testFiles: [...testFiles, held] });
  expect(both.cells.embedding.slice(3)).toEqual(['[3, 10]', '[0, 10]']);
});

test('what cannot serve is refused with its cause', async () => {
  const bare = writeRecording({ ...plan, embeddings: undefined });
  await expect(tableOf([data, bare])).rejects.toThrow(
    /^run is a recorded.*without embeddings.*--dynamics/,
  );
  await expect(tableOf([data, writeRecording({ ...plan, rows: 5 })])).rejects.toThrow(
    'run was recorded on 5 rows, but data.csv has 4.',
  );
  const run = writeRecording(plan);
  await expect(tableOf([data, join(run, 'recording.json')])).rejects.toThrow(
    'Give its folder, run.',
  );
  addEmbeddings(run, 2, [4], [[1, 1]]);
  await expect(tableOf([run])).rejects.toThrow(
    /0002.*it names row 4, but the recording has 4 rows/,
  );
  addEmbeddings(run, 2, [0], [[1, 1, 1]]);
  await expect(tableOf([run])).rejects.toThrow(/0001.*"embeddings" is \(4, 2\), not \(4, 3\)/);
  const [logits] = writeFiles({ 'logits.npy': encodeNpy(new Float32Array(24), [3, 4, 2]) });
  await expect(tableOf([data, logits])).rejects.toThrow(/If logits.npy holds.*--dynamics/);
});

test('a run inside a folder of data is not read as more data', async () => {
  const top = scratchPath('work');
  mkdirSync(top);
  writeFileSync(join(top, 'data.csv'), 'size,label\n1.5,cat\n2.5,dog\n');
  writeRecording(plan, join(top, 'logs', 'run'));
  const { roles, warnings } = await tableOf([top]);
  expect(roles).toEqual({ size: 'features', label: 'label' });
  expect(warnings).toEqual(['work/logs/run/ is a recorded training run, and is not read as data.']);
});

test("a row's key does not change as training goes on", async () => {
  const keysWith = async (embeddings) => {
    const { sources } = await tableOf([data, writeRecording({ ...plan, embeddings })]);
    return (await rowKeysOf(createDataset(sources, {}), new Job())).words;
  };
  const keys = await keysWith((row) => [row, 1]);
  expect(await keysWith((row) => [2, -row])).toEqual(keys);
  expect(new Set([0, 1, 2, 3].map((row) => keys[5 * row])).size).toBe(4);
});

test('sorted data is warned of, and so are the audit and a comparison', async () => {
  const { rows, labels } = blobs({ count: 120 });
  const run = writeRecording({ ...plan, rows: 120, labels, embeddings: (row) => rows[row] });
  const labelled = (list) => csv(['label', ...list.map((label) => `class ${label}`)]);
  expect((await tableOf([labelled(labels.toSorted()), run])).warnings[0]).toMatch(
    /No column of data.csv agrees/,
  );
  const curation = await open([labelled(labels), run]);
  const caution = expect.stringContaining('hide wrong labels');
  expect(curation.summary.warnings).toEqual([caution]);
  expect((await curation.audit({})).labels.warnings).toContainEqual(caution);
  const request = { methods: ['random'], budgets: [{ percent: 50 }], seeds: 1, learner: 'linear' };
  expect((await curation.experiment({ kind: 'compare', request })).warnings).toContainEqual(
    caution,
  );
});
