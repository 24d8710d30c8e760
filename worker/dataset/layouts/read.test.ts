import { join } from 'node:path';
import { zipSync } from 'fflate';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { byStem, expectedRows, readRows } from './read.fixture.ts';
import {
  cocoOf,
  shapeFiles,
  SHAPES,
  vocXml,
  writeFolder,
  writeShapes,
  yoloLines,
} from './shapes.fixture.ts';
import { classes, each, inSplit, pictures, variants } from './variants.fixture.ts';

const LAYOUTS = ['coco', 'yolo', 'voc'];

async function expectShapes(paths, options, wanted = pictures) {
  const { task, rows, classNames, warnings } = await readRows(paths, options);
  expect(task).toBe('detection');
  expect(byStem(rows)).toEqual(expectedRows(wanted));
  expect(classNames.toSorted()).toEqual(SHAPES.toSorted());
  return warnings;
}

describe('layouts', () => {
  it.each(LAYOUTS)(
    'reads %s from a folder, a zip, and its parts given one by one',
    async (layout) => {
      const files = shapeFiles(layout, pictures);
      const bytes = Object.entries(files).map(([name, content]) => [
        `top/${name}`,
        Buffer.from(content),
      ]);
      const zip = writeFiles({ 'shapes.zip': zipSync(Object.fromEntries(bytes)) });
      for (const paths of [writeFolder(files), zip, writeFiles(files)])
        expect(await expectShapes(paths)).toEqual([]);
    },
  );

  it.each(Object.keys(variants))('reads %s', async (name) => {
    const warnings = await expectShapes(writeFolder(variants[name]()));
    expect(warnings).toEqual(
      name.includes('all pictures') ? [expect.stringMatching(/^Left out shapes\/all.json/)] : [],
    );
  });

  it('finds the pictures of an annotation file that is given alone', async () => {
    const [coco, yolo] = [
      writeShapes('coco', pictures),
      writeFolder(variants["Roboflow's YOLO"]()),
    ];
    const [train, validation, test] = ['train', 'val', 'test'].map((split) =>
      join(coco, `annotations/instances_${split}2017.json`),
    );
    await expectShapes([train, validation, test]);
    await expectShapes(train, { validationFiles: [validation], testFiles: [test] });
    await expectShapes(
      validation,
      {},
      inSplit('val').map((own) => ({ ...own, split: 'train' })),
    );
    await expectShapes(join(yolo, 'data.yaml'));
  });

  it.each(["Roboflow's COCO", "Roboflow's YOLO", "Roboflow's VOC"])(
    'takes splits of %s by flag',
    async (name) => {
      const top = writeFolder(variants[name]());
      await expectShapes(join(top, 'train'), {
        validationFiles: [join(top, 'valid')],
        testFiles: [join(top, 'test')],
      });
    },
  );

  it('reads loose pictures and label files, and the one annotation file that is named', async () => {
    const train = inSplit('train');
    const loose = each(
      (own) => ({ [`${own.stem}.png`]: own.png, [`${own.stem}.txt`]: yoloLines(own) }),
      train,
    );
    await expectShapes(writeFiles({ ...loose, 'classes.txt': classes }), {}, train);
    const top = writeShapes('coco', pictures);
    await expectShapes(
      top,
      { labelsFile: join(top, 'annotations/instances_train2017.json') },
      train,
    );
  });

  it('takes polygons, oriented boxes and poses by their bounds', async () => {
    const lines = [
      '0 .1 .2 .5 .2 .3 .6',
      '0 .1 .3 .3 .2 .5 .5 .3 .6 0.87',
      '0 .3 .4 .4 .4 .9 .9 2 0 0 0',
    ];
    const { rows } = await readRows(
      writeFolder({ 'a.png': pictures[0].png, 'a.txt': lines.join('\n') }),
    );
    expect(rows[0].edges).toEqual(lines.flatMap(() => [0.1, 0.2, 0.5, 0.6]));
  });

  it('never gives a missing picture the namesake of another split', async () => {
    const [first, second] = pictures;
    const coco = JSON.stringify(cocoOf([first, second]));
    const { sources, warnings } = await readRows(
      writeFolder({
        'annotations/train.json': coco,
        'annotations/val.json': coco,
        ...each(({ stem, png }) => ({ [`train/${stem}.png`]: png }), [first, second]),
        [`val/${first.stem}.png`]: first.png,
      }),
    );
    await expect(sources.columns[0].read(3)).rejects.toThrow('there is no such file');
    expect(warnings).toEqual([`1 picture is missing, such as shapes/val/${second.stem}.png.`]);
  });

  it('turns the boxes of a picture that was annotated as it is stored, and no others', async () => {
    const jpeg = await sharp(pictures[0].png).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    const xml = (width, height) =>
      vocXml({ stem: 'a', width, height, boxes: [{ name: 'disc', x: 0, y: 0, w: 48, h: 16 }] });
    const { rows, sources } = await readRows(
      writeFolder({ 'a.jpg': jpeg, 'a.xml': xml(96, 64), 'b.jpg': jpeg, 'b.xml': xml(64, 96) }),
    );
    // A quarter turn clockwise takes the top left corner to the top right.
    expect(rows.map(({ edges }) => edges)).toEqual([
      [0.75, 0, 1, 0.5],
      [0, 0, 0.75, 0.16667],
    ]);
    expect([...sources.boxes.sizes]).toEqual([64, 96, 64, 96]);
  });
});
