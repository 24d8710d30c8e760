import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Job } from '../../compute/job.ts';
import { createDataset } from '../dataset.ts';
import { matchStored, storedKeysOf } from '../keys/stored.ts';
import { fingerprinter } from '../sources/fingerprints.ts';
import { fingerprintOf } from '../sources/source-fingerprint.ts';
import { readRows } from './read.fixture.ts';
import { shapeFiles, vocXml, writeFolder, writeShapes } from './shapes.fixture.ts';
import { pictures } from './variants.fixture.ts';

describe('a changed source', () => {
  it.each([
    ['voc', '', 'Annotations/shapes_0001.xml'],
    ['yolo', '', 'labels/train/shapes_0001.txt'],
    ['yolo', 'data.yaml', 'labels/train/shapes_0001.txt'],
    ['coco', '', 'annotations/instances_train2017.json'],
  ])(
    'is noticed in %s %s, and a picture with other boxes is another row',
    async (layout, given, name) => {
      const top = writeShapes(layout, pictures);
      const [path, job] = [join(top, given), new Job()];
      const opened = async () => createDataset((await readRows(path)).sources, {});
      const [before, dataset] = [await fingerprintOf(path), await opened()];
      expect((await dataset.sources.files[0].fingerprint()).sha256).toBe(before.sha256);
      const keys = await storedKeysOf(dataset, job);
      const moved = {
        ...pictures[1],
        boxes: pictures[1].boxes.map((box) => ({ ...box, x: box.x + 1 })),
      };
      writeFileSync(join(top, name), shapeFiles(layout, pictures.with(1, moved))[name]);
      expect((await fingerprintOf(path, before)).sha256).not.toBe(before.sha256);
      expect([...(await matchStored(await opened(), keys, [], job)).rows.subarray(0, 3)]).toEqual([
        0, -1, 2,
      ]);
    },
  );

  it('still knows a folder by the hash that earlier versions took', async () => {
    const path = writeFolder({ 'a.png': pictures[0].png, 'a.xml': vocXml(pictures[0]) });
    const { sha256 } = await (await fingerprinter(path, [{ name: 'a.png' }])).fingerprint();
    expect((await fingerprintOf(path)).sha256).not.toBe(sha256);
    expect((await fingerprintOf(path, { sha256 })).sha256).toBe(sha256);
  });
});
