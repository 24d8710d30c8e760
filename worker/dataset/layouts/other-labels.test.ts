import { describe, expect, it } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { byStem, expectedRows, readRows } from './read.fixture.ts';
import { cocoOf, shapeFiles, SHAPES, vocXml, writeFolder, writeShapes } from './shapes.fixture.ts';
import { each, pictures } from './variants.fixture.ts';

describe('other datasets', () => {
  const inClasses = (sidecar) =>
    writeFolder(
      each((own, at) => ({
        [`${at % 2 ? 'cat' : 'dog'}/${own.stem}.png`]: own.png,
        ...sidecar(own, at % 2 ? 'cat' : 'dog'),
      })),
    );

  it('leaves captions alone', async () => {
    const captions = {
      ...cocoOf(pictures),
      annotations: [{ id: 1, image_id: 10, caption: 'A disc.' }],
    };
    for (const sidecar of [
      ({ stem }) => ({ [`${stem}.txt`]: '2 discs and 1 square' }),
      () => ({ 'captions.json': JSON.stringify(captions) }),
    ]) {
      const { sources } = await readRows(
        writeFolder(each((own) => ({ [`${own.stem}.png`]: own.png, ...sidecar(own) }))),
      );
      expect([sources.boxes, sources.rowCount]).toEqual([undefined, pictures.length]);
    }
  });

  it("reads records that have COCO's keys as a table", async () => {
    const records = [0, 1, 2].map((x) => ({ x, images: [{ file_name: 'a' }], categories: [] }));
    const texts = [records, { data: records }].map((value) => JSON.stringify(value));
    for (const text of [...texts, records.map((record) => JSON.stringify(record)).join('\n')]) {
      const { sources } = await readRows(writeFiles({ 'rows.json': text }));
      expect([sources.boxes, sources.rowCount]).toEqual([undefined, 3]);
    }
  });

  it('keeps class folders with boxes as classes, unless detection is asked for', async () => {
    const path = inClasses((own, folder) => ({ [`${folder}/${own.stem}.xml`]: vocXml(own) }));
    const { classNames, warnings } = await readRows(path);
    expect(classNames).toEqual(['cat', 'dog']);
    expect(warnings).toEqual([expect.stringContaining('--task detection')]);
    expect((await readRows(path, { task: 'detection' })).classNames).toEqual(SHAPES.toSorted());
  });

  it('keeps the labels of a table that names the pictures, and joins any other table', async () => {
    const table = (name) =>
      `file,${name}\n${pictures
        .map(({ stem }, at) => `${stem}.png,${at % 2 ? 'day' : 'night'}\n`)
        .reverse()
        .join('')}`;
    const labelled = writeFolder({ ...shapeFiles('voc', pictures), 'labels.csv': table('label') });
    expect((await readRows(labelled)).classNames).toEqual(['day', 'night']);
    const { rows, sources } = await readRows([
      writeShapes('voc', pictures),
      ...writeFiles({ 'light.csv': table('light') }),
    ]);
    expect(byStem(rows)).toEqual(expectedRows(pictures));
    expect(sources.columns.find(({ name }) => name === 'light').values.slice(0, 2)).toEqual([
      'night',
      'day',
    ]);
  });

  it('opens class folders whatever is wrong with the boxes in them', async () => {
    const path = inClasses((own, folder) => ({
      [`${folder}/${own.stem}.xml`]: vocXml(own).slice(0, -5),
    }));
    expect((await readRows(path)).classNames).toEqual(['cat', 'dog']);
  });
});
