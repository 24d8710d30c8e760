import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { damaged } from '../../formats/arrays/arrays.fixture.ts';
import { bytesOf, npyFile } from '../../formats/files.fixture.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import {
  halvesNpy,
  partName,
  scratchPath,
  writePart,
  writeRecording,
} from './recording.fixture.ts';
import { arrayFile, openLabelled, range, scoresOf, worked } from './worked.fixture.ts';

const curation = await openLabelled([0, 1, 2]);
const integers = (...values: number[]) => encodeNpy(Int32Array.from(values), [values.length]);
const count = (classes: number) => encodeNpy(BigInt64Array.of(BigInt(classes)), []);
const sound = {
  rows: integers(0),
  log_probs: halvesNpy([-1, -1, -1], [1, 3]),
  class_count: count(3),
};

function changed(name: string, content: string | Uint8Array): string {
  const path = writeRecording(worked);
  writeFileSync(join(path, name), content);
  return path;
}

function withPart(arrays: Record<string, Uint8Array>): string {
  const path = writeRecording(worked);
  writePart(join(path, partName(1, 0, 1)), arrays);
  return path;
}

const manifest = (fields: object) =>
  changed(
    'recording.json',
    JSON.stringify({ format: 'winnow-recording', version: 1, rows: 3, ...fields }),
  );
const PART = 'run/epoch-0001-rank-0-part-0001.npz';

test.each<[string, () => string]>([
  ['there is no such recording', () => scratchPath()],
  ['has a recording.json', () => join(writeFiles({ 'notes/a.txt': 'a' })[0])],
  ['run/recording.json: it is in version 2 of the format', () => manifest({ version: 2 })],
  ['run/recording.json: its "format" is not', () => manifest({ format: 'other' })],
  ['run/recording.json, "rows"', () => manifest({ rows: 'three' })],
  ['it names 2 classes, but the model has 3', () => manifest({ classes: ['a', 'b'] })],
  ['the JSON is damaged', () => changed('recording.json', '{"rows": ')],
  [
    'run: no logits or losses are recorded',
    () => writeRecording({ rows: 3, epochs: 1, embeddings: () => [1, 2] }),
  ],
  [`${PART}: the file is empty`, () => changed(partName(1, 0, 1), '')],
  [
    `${PART}: it names row 3, but the recording has 3 rows`,
    () => withPart({ ...sound, rows: integers(3) }),
  ],
  [`${PART}: the label 3 is none`, () => withPart({ ...sound, labels: integers(3) })],
  [
    `${PART}: it has 4 classes, but the parts before it have 3`,
    () => withPart({ ...sound, class_count: count(4) }),
  ],
  [
    `${PART}: the shape of "log_probs" is (1, 3), not (2, 3)`,
    () => withPart({ ...sound, rows: integers(0, 1) }),
  ],
  [`${PART}: it has neither`, () => withPart({ rows: sound.rows })],
  [
    'logits.npy: it has 4 rows, but x.npy has 3',
    () => arrayFile(range(2).map(() => range(4).map(() => [1, 2, 3]))),
  ],
  [
    '3 × 5 × 3, with the rows first',
    () => arrayFile(range(3).map(() => range(5).map(() => [1, 2, 3]))),
  ],
  ['is given as probabilities', () => arrayFile(range(3).map(() => [0.5, 0.5]))],
  ['logits.npy: this is no recording', () => arrayFile([1, 2, 3])],
])('refuses with "%s"', async (message, pathOf) => {
  await expect(curation.dynamics({ path: pathOf() })).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringContaining(message),
  });
});

test('a damaged part is refused by name, or else the damage is where it changes nothing', async () => {
  const [path, name] = [writeRecording({ ...worked, labels: [0, 1, 2] }), partName(1)];
  const { aum } = await scoresOf(curation, path);
  const property = fc.asyncProperty(damaged(readFileSync(join(path, name))), async (bytes) => {
    writeFileSync(join(path, name), bytes);
    await scoresOf(curation, path).then(
      (found) => expect(found.aum).toEqual(aum),
      (error) =>
        expect(error).toMatchObject({
          kind: 'input',
          message: expect.stringContaining(`run/${name}`),
        }),
    );
  });
  await fc.assert(property, { numRuns: 60, seed: 1 });
});

test('unfinished files, other files and a run that has not begun are passed over', async () => {
  const folder = scratchPath('seeds');
  writeFileSync(join(writeRecording(worked, join(folder, 'a')), `${partName(3)}.tmp`), 'PK');
  writeRecording({ rows: 3, epochs: 0 }, join(folder, 'b'));
  mkdirSync(join(folder, 'logs'));
  expect(await scoresOf(curation, folder)).toMatchObject({
    forgetting: [1, 3, 0],
    warnings: ['seeds/b: no logits or losses are recorded in it, so it is left out.'],
  });
});

test('reads int64 rows, and logits that numpy saved in Fortran order', async () => {
  const path = writeRecording({ rows: 3, epochs: 0 });
  const byClass = Float32Array.from([0.5, 0.2, 0.3, 0.7, 0.2, 0.1], Math.log);
  writePart(join(path, partName(0)), {
    rows: encodeNpy(BigInt64Array.of(0n, 1n), [2]),
    log_probs: npyFile('<f4', '(2, 3)', bytesOf(byClass), { fortran: true }),
    class_count: count(3),
  });
  expect((await scoresOf(curation, path)).confidence).toEqual([
    expect.closeTo(0.5),
    expect.closeTo(0.7),
    NaN,
  ]);
  expect((await curation.rowDynamics({ path, row: 1 }))?.confidence).toEqual([expect.closeTo(0.7)]);
});
