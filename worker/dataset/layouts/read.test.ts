import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import sharp from 'sharp';
import { beforeAll, describe, expect, it } from 'vitest';
import { Job } from '../../compute/job.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { createDataset } from '../dataset.ts';
import { matchStored, storedKeysOf } from '../keys/stored.ts';
import { fingerprinter } from '../sources/fingerprints.ts';
import { fingerprintOf } from '../sources/source-fingerprint.ts';
import { UPLOAD_PREFIX } from '../sources/upload-folder.ts';
import { byStem, expectedRows, readRows } from './read.fixture.ts';
import {
  cocoOf,
  shapeFiles,
  shapes,
  SHAPES,
  vocXml,
  writeFolder,
  writeShapes,
  yoloLines,
} from './shapes.fixture.ts';

const LAYOUTS = ['coco', 'yolo', 'voc'];
let pictures;
beforeAll(async () => (pictures = await shapes({ count: 10, validation: 2, test: 2 })));

const inSplit = (wanted) => pictures.filter(({ split }) => split === wanted);
const roboflow = (split) => (split === 'val' ? 'valid' : split);
const each = (filesOf, some = pictures) => Object.assign({}, ...some.map(filesOf));
const eachSplit = (filesOf) =>
  each((split) => filesOf(split, inSplit(split)), ['train', 'val', 'test']);
const classes = `${SHAPES.join('\n')}\n`;
const notes = { 'README.roboflow.txt': 'Shapes - v1\n====\n', 'README.dataset.txt': '# Shapes\n' };

const variants = {
  "Roboflow's COCO": () => ({
    ...notes,
    ...each(({ stem, split, png }) => ({ [`${roboflow(split)}/${stem}.png`]: png })),
    ...eachSplit((split, own) => {
      const coco = cocoOf(own);
      const categories = coco.categories.map((each) => ({ ...each, supercategory: 'disc' }));
      categories.unshift({ id: 0, name: 'disc', supercategory: 'none' });
      return {
        [`${roboflow(split)}/_annotations.coco.json`]: JSON.stringify({ ...coco, categories }),
      };
    }),
  }),
  "Roboflow's YOLO": () => ({
    ...notes,
    'data.yaml': `train: ../train/images\nval: ../valid/images\ntest: ../test/images\n\nnc: 4\nnames: ['${SHAPES.join("', '")}']\n`,
    ...each((own) => ({
      [`${roboflow(own.split)}/images/${own.stem}.png`]: own.png,
      [`${roboflow(own.split)}/labels/${own.stem}.txt`]: yoloLines(own).trim(),
    })),
  }),
  "Roboflow's VOC": () => ({
    ...notes,
    ...each((own) => ({
      [`${roboflow(own.split)}/${own.stem}.png`]: own.png,
      [`${roboflow(own.split)}/${own.stem}.xml`]: vocXml(own),
    })),
  }),
  "COCO's own download": () => ({
    ...shapeFiles('coco', pictures),
    'annotations/captions_train2017.json': JSON.stringify({
      ...cocoOf(inSplit('train')),
      annotations: [{ id: 1, image_id: 10, caption: 'A disc.' }],
    }),
    'annotations/person_keypoints_val2017.json': JSON.stringify(cocoOf(inSplit('val'))),
  }),
  'COCO with text ids, paths of another machine, and a file of all pictures': () => ({
    ...each(({ stem, png }) => ({ [`images/${stem}.png`]: png })),
    'all.json': JSON.stringify(cocoOf(pictures)),
    ...eachSplit((split, own) => {
      const { images, annotations, categories } = cocoOf(own);
      const moved = images.map((each) => ({
        ...each,
        id: `${each.id}`,
        file_name: `C:\\work\\${each.file_name}`,
      }));
      return {
        [`${split}.json`]: JSON.stringify({ annotations, categories, images: moved }, null, 2),
      };
    }),
  }),
  'YOLO with lists, a map of names, a foreign path and no files for empty pictures': () => ({
    'shapes.yml': `path: /content/datasets/shapes\ntrain: train.txt\nval: [val.txt]\ntest: test.txt\nnames:\n${SHAPES.map((name, at) => `  ${at}: ${name}\n`).join('')}download: exit 1\n`,
    ...eachSplit((split, own) => ({
      [`${split}.txt`]: own.map(({ stem }) => `./images/${stem}.png\r\n`).join(''),
    })),
    ...each((own) => ({
      [`images/${own.stem}.png`]: own.png,
      ...(own.boxes.length && { [`labels/${own.stem}.txt`]: yoloLines(own) }),
    })),
  }),
  Darknet: () => ({
    'obj.names': classes,
    ...eachSplit((split, own) => ({
      [`${roboflow(split)}.txt`]: own.map(({ stem }) => `data/obj/${stem}.png\n`).join(''),
    })),
    ...each((own) => ({
      [`obj/${own.stem}.png`]: own.png,
      [`obj/${own.stem}.txt`]: yoloLines(own),
    })),
  }),
  'YOLO with classes.txt, in UTF-16 with decimal commas and a confidence': () => ({
    'classes.txt': classes,
    ...each((own) => ({
      [`images/${own.split}/${own.stem}.png`]: own.png,
      [`labels/${own.split}/${own.stem}.txt`]: Buffer.from(
        `\ufeff${yoloLines(own).replaceAll('\n', ' 0.9\r\n').replaceAll('.', ',')}`,
        'utf16le',
      ),
    })),
  }),
  'VOCdevkit with trainval.txt, stale file names, zero sizes, floats and parts': () => ({
    'VOC2007/ImageSets/Main/trainval.txt': [...inSplit('train'), ...inSplit('val')]
      .map(({ stem }) => stem)
      .join('\n'),
    'VOC2007/ImageSets/Main/disc_test.txt': `${pictures[0].stem} -1\n`,
    ...each(
      (split) => ({
        [`VOC2007/ImageSets/Main/${split}.txt`]: inSplit(split)
          .map(({ stem }) => stem)
          .join('\n'),
      }),
      ['val', 'test'],
    ),
    ...each((own) => ({
      [`VOC2007/JPEGImages/${own.stem}.png`]: own.png,
      [`VOC2007/SegmentationClass/${own.stem}.png`]: own.png,
      [`VOC2007/Annotations/${own.stem}.xml`]: vocXml({
        ...own,
        stem: pictures[0].stem,
        width: 0,
        height: 0,
      })
        .replaceAll('</xmax>', '.0</xmax>')
        .replaceAll(
          '<name>',
          '<part><name>corner</name><bndbox><xmin>1</xmin></bndbox></part><name>',
        ),
    })),
  }),
};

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

describe('bad input', () => {
  const json = (change) => (text) => JSON.stringify(change(JSON.parse(text)));
  const [coco, labels, xml] = [
    'annotations/instances_train2017.json',
    'labels/train/shapes_0001.txt',
    'Annotations/shapes_0001.xml',
  ];
  it.each([
    [
      'coco',
      coco,
      (text) => text.slice(0, -2),
      /instances_train2017.json, line 1: the JSON ends early/,
    ],
    [
      'coco',
      coco,
      json((own) => ((own.annotations[2].bbox = [1, 2]), own)),
      /json, item 3 of annotations: its bbox is \[1,2\], not/,
    ],
    [
      'coco',
      coco,
      json((own) => ((own.images[1].id = 10), own)),
      /json, item 2 of images: an earlier picture has the id 10/,
    ],
    ['yolo', labels, () => '\n1 0.5 0.5', /0001.txt, line 2: the class is followed by 2 numbers/],
    ['yolo', labels, () => 'disc 0.5 0.5 0.1 0.1', /0001.txt, line 1: .* not with "disc"/],
    ['yolo', 'data.yaml', (text) => `${text}a: [b\n`, /data.yaml, line \d: this is not YAML/],
    [
      'voc',
      xml,
      (text) => text.replace('</size>', ''),
      /0001.xml, line \d+: the XML is not well formed/,
    ],
    [
      'voc',
      xml,
      (text) => text.replace(/<xmin>\d+/, '<xmin>left'),
      /0001.xml, line 7: <xmin> holds "left"/,
    ],
    [
      'voc',
      xml,
      (text) =>
        `<!DOCTYPE a [<!ENTITY e SYSTEM "../ImageSets/Main/val.txt">]>${text.replace('<name>', '<name>&e;')}`,
      /line 5: .*&e;/,
    ],
  ])('names the place in %s %s', async (layout, name, change, message) => {
    const files = shapeFiles(layout, pictures);
    await expect(readRows(writeFolder({ ...files, [name]: change(files[name]) }))).rejects.toThrow(
      message,
    );
  });

  it('reads nothing beyond the folder of a lone file and its obvious siblings', async () => {
    const [{ png, ...first }] = pictures;
    const naming = (name) =>
      JSON.stringify({ ...cocoOf([first]), images: [{ id: 10, file_name: name }] });
    const top = writeFolder({
      'private/a.png': png,
      'private/a.txt': yoloLines(first),
      'images/b.png': png,
    });
    const upload = mkdtempSync(join(top, UPLOAD_PREFIX));
    const written = (folder, name, text) => (
      mkdirSync(folder, { recursive: true }),
      writeFileSync(join(folder, name), text),
      join(folder, name)
    );
    const isRead = async (folder, name) =>
      (await readRows(written(folder, 'boxes.json', naming(name)))).sources.columns[0]
        .read(0)
        .then(Boolean, () => false);
    const own = join(top, 'download');
    expect(await isRead(own, '../images/b.png')).toBe(true);
    for (const name of ['../private/a.png', join(top, 'private/a.png')])
      expect(await isRead(own, name)).toBe(false);
    expect(await isRead(upload, '../images/b.png')).toBe(false);
    for (const place of ['train: ../private', `path: ${dirname(own)}\ntrain: private`])
      await expect(readRows(written(own, 'data.yaml', `${place}\nnames: [a]`))).rejects.toThrow(
        /no such pictures/,
      );
  });
});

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
