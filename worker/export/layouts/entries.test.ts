import { mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { openDataset } from '../../curation.ts';
import { byStem, expectedRows, readRows } from '../../dataset/layouts/read.fixture.ts';
import {
  cocoOf,
  shapeFiles,
  shapes,
  SHAPES,
  vocXml,
  writeFolder,
  writeShapes,
  yoloLines,
} from '../../dataset/layouts/shapes.fixture.ts';
import { readRecipe } from '../../recipe/read.ts';
import { choiceFor } from '../choice.ts';

const LAYOUTS = ['coco', 'yolo', 'voc'];
let pictures;
beforeAll(async () => (pictures = await shapes({ count: 10, validation: 2, test: 2 })));

/** Exports all that `edits` and `run` leave. */
async function exported(paths, { edits = [], run, format = 'folder', ...options } = {}) {
  const curation = await openDataset([paths].flat(), { threads: 0, cache: false, ...options });
  for (const edit of edits) curation.edit({ edit });
  const path = join(
    mkdtempSync(join(tmpdir(), 'winnow-layouts-')),
    format === 'zip' ? 'out.zip' : 'out',
  );
  const all = { method: 'none', ...run };
  const warnings = await curation.export(all, { content: 'dataset', format, side: 'kept' }, path);
  const text = (name) => readFileSync(join(path, name), 'utf8');
  return { path, warnings, text, kept: [...(await curation.select(all)).kept] };
}

const relabel = (row, box, label) => ({ row, box, change: 'relabel', label });
const drop = (row, box) => ({ row, box, change: 'drop' });

describe.each(LAYOUTS)('an export of %s', (layout) => {
  it('of everything is the source, byte for byte', async () => {
    const files = { ...shapeFiles(layout, pictures), 'LICENSE.txt': 'MIT' };
    const { path } = await exported(writeFolder(files));
    const found = readdirSync(path, { recursive: true }).filter((name) => name.includes('.'));
    expect(found.toSorted()).toEqual([...Object.keys(files), 'winnow-recipe.json'].toSorted());
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(join(path, name), 'latin1').trimEnd(), name).toBe(
        Buffer.from(content).toString('latin1').trimEnd(),
      );
    expect((await readRecipe(path, new Job())).export.content).toBe('dataset');
  });

  it.each([1, 2, 3, 4])('reads back as the edited subset, with seed %i', async (seed) => {
    const random = new Random(seed);
    const names = [...SHAPES, 'R&D <1>', 'no', '猫: "x"', '7'];
    const pick = (items) => items[random.below(items.length)];
    const wanted = pictures.map((own) => ({ ...own, boxes: own.boxes.map((box) => ({ ...box })) }));
    const edits = Array.from({ length: 14 }, () => {
      const row = random.below(wanted.length);
      const [box, label] = [random.below(wanted[row].boxes.length), pick(names)];
      const all = wanted.flatMap(({ boxes }) => boxes);
      if (random.next() < 0.15) {
        const from = pick(all).name;
        for (const own of all) if (own.name === from) own.name = label;
        return { rename: [{ from, to: label }] };
      }
      const own = wanted[row].boxes[box];
      if (!own || own.isDropped) return { keep: [row] };
      own.isDropped = random.next() < 0.4;
      if (!own.isDropped) own.name = label;
      return { boxes: [own.isDropped ? drop(row, box) : relabel(row, box, label)] };
    });
    const [pinned, gone] = [random.below(5), [5 + random.below(5), 10 + random.below(4)]];
    const { path, kept } = await exported(writeShapes(layout, pictures), {
      edits: [...edits, { drop: gone }],
      run: { method: 'random', budget: { count: 5 }, seed, pins: { in: [pinned], out: [] } },
      format: seed % 2 ? 'zip' : 'folder',
    });
    expect([kept.length, kept.includes(pinned), kept.includes(gone[0])]).toEqual([5, true, false]);
    const subset = wanted
      .filter((_, row) => (row < 10 ? kept.includes(row) : row !== gone[1]))
      .map((own) => ({ ...own, boxes: own.boxes.filter(({ isDropped }) => !isDropped) }));
    const { rows, warnings } = await readRows(path);
    expect([byStem(rows), warnings]).toEqual([expectedRows(subset), []]);
  });

  it('holds a test split that was given apart, and leaves out a missing picture', async () => {
    const [train, test] = [pictures.slice(0, 10), pictures.slice(12)];
    const apart = writeShapes(
      layout,
      test.map((own) => ({ ...own, split: 'train' })),
    );
    const files = shapeFiles(layout, train);
    const lost = Object.keys(files).find((name) => name.endsWith('0003.png'));
    const { path } = await exported(writeFolder({ ...files, [lost]: 'not a picture' }), {
      testFiles: [apart],
    });
    expect(byStem((await readRows(path)).rows)).toEqual(
      expectedRows([...train.toSpliced(3, 1), ...test]),
    );
  });
});

it("keeps COCO's other fields and spellings, and its categories' ids", async () => {
  const image = (id) =>
    `{"id": ${id}, "file_name": "${id}.png", "width": 96, "height": 64, "license": 1}`;
  const box = (id, of, category) =>
    `{"segmentation": {"counts": "a\\\\1", "size": [64, 96]}, "attributes": {"category_id": 9}, "id": ${id}, "image_id": ${of}, "category_id": ${category}, "bbox": [1.50, 2e0, 30.0, 20], "iscrowd": 1}`;
  const file = (images, boxes, categories) =>
    `{\n "info": {"year": 2.0e3, "by": "\\u00e9"},\n "images": [\n  ${images.join(',\n  ')}\n ],\n "annotations": [\n  ${boxes.join(',\n  ')}\n ],\n "categories": [{"id": 0, "name": "all", "supercategory": "none"}, ${categories}],\n "x": NaN\n}\n`;
  const category = (id, name) => `{"id": ${id}, "name": "${name}", "supercategory": "all"}`;
  const [big, old] = ['900100000000000000001', `${category(4, 'cat')}, ${category(9, 'dog')}`];
  const source = writeFolder({
    'annotations/boxes.json': file(
      [5, 7, 8].map(image),
      [box(1, 5, 4), box(big, 8, 4), box(3, 7, 9), box(4, 8, 9), box(5, 7, 9)],
      old,
    ),
    ...Object.fromEntries([5, 7, 8].map((id) => [`images/${id}.png`, pictures[id].png])),
  });
  const edits = [
    { rename: [{ from: 'cat', to: 'lion' }], boxes: [relabel(1, 0, 'fox'), drop(1, 1)], drop: [0] },
  ];
  const { text } = await exported(join(source, 'annotations/boxes.json'), { edits });
  expect(text('annotations/boxes.json')).toBe(
    file(
      [7, 8].map(image),
      [box(big, 8, 4), box(3, 7, 10), box(4, 8, 9)],
      `${old.replace('cat"', 'lion"')}, ${category(10, 'fox')}`,
    ),
  );
});

it("changes only the edited objects of VOC's XML, in its own encoding", async () => {
  const object = (name) =>
    `\r\n  <object id="1"><name>${name}</name><part><name>é</name></part><bndbox><xmin>1.50</xmin><ymin>2</ymin><xmax>30</xmax><ymax>40</ymax></bndbox></object>`;
  const file = (...names) =>
    Buffer.from(
      `<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<annotation><!-- é -->${names.map(object).join('')}\r\n</annotation>`,
      'latin1',
    );
  const source = writeFolder({
    'a.png': pictures[0].png,
    'a.xml': file('café', 'b', 'c'),
    'b.png': pictures[1].png,
    'b.xml': vocXml(pictures[1]),
  });
  const { path } = await exported(source, {
    edits: [{ boxes: [drop(0, 1), relabel(0, 2, '猫&')] }],
  });
  expect(readFileSync(join(path, 'a.xml'))).toEqual(file('café', '&#29483;&amp;'));
});

it("changes only the edited lines of YOLO's files, and writes a data.yaml for the new place", async () => {
  const files = Object.fromEntries(
    pictures.slice(0, 3).flatMap((own, at) => [
      [`${at < 2 ? 'train' : 'valid'}/images/${at}.png`, own.png],
      [`${at < 2 ? 'train' : 'valid'}/labels/${at}.txt`, '0 .5 .5 .2 .2'],
    ]),
  );
  const source = writeFolder({
    ...files,
    'train/labels/0.txt': '1  0.50 .5 2e-1 0.2\r\n0 .1 .1 .9 .1 .5 .9\r\n0 .3 .3 .2 .2 0.9',
    'data.yaml':
      '# Mine\npath: /old/place\ntrain: ../train/images\nval: ../valid/images\ntest: ../test/images\nnc: 2\nnames: {0: cat, 1: dog}\nroboflow: {license: MIT}\ndownload: exit 1\n',
  });
  const edits = [
    { rename: [{ from: 'dog', to: 'wolf' }], boxes: [drop(0, 1), relabel(0, 2, 'no')] },
  ];
  const { text } = await exported(source, { edits });
  expect(text('train/labels/0.txt')).toBe('1  0.50 .5 2e-1 0.2\r\n2 .3 .3 .2 .2 0.9');
  expect(text('data.yaml')).toBe(
    '# Mine\ntrain: train/images\nval: valid/images\nnc: 3\nnames: {0: cat, 1: wolf, 2: "no"}\nroboflow: {license: MIT}\n',
  );
});

it("cuts Darknet's lists, extends its names, and carries no linked file along", async () => {
  const some = pictures.slice(0, 3);
  const source = writeFolder({
    'obj.names': SHAPES.join('\n'),
    'obj.data': 'classes = 4\nnames = data/obj.names\n',
    'train.txt': some.map(({ stem }) => `data/obj/${stem}.png\n`).join(''),
    ...Object.fromEntries(
      some.flatMap((own) => [
        [`obj/${own.stem}.png`, own.png],
        [`obj/${own.stem}.txt`, yoloLines(own)],
      ]),
    ),
  });
  symlinkSync(join(writeFolder({ key: 'private' }), 'key'), join(source, 'README.md'));
  const { path, text } = await exported(source, {
    edits: [{ boxes: [relabel(0, 0, 'star')], drop: [1] }],
  });
  expect(readdirSync(path).toSorted()).toEqual([
    'obj',
    'obj.data',
    'obj.names',
    'train.txt',
    'winnow-recipe.json',
  ]);
  expect(['obj.data', 'obj.names', 'train.txt'].map(text)).toEqual([
    'classes = 5\nnames = data/obj.names\n',
    `${SHAPES.join('\n')}\nstar\n`,
    'data/obj/shapes_0000.png\ndata/obj/shapes_0002.png\n',
  ]);
});

it.each([
  ['voc', 'Annotations/shapes_0001.xml', () => vocXml(pictures[2])],
  ['yolo', 'labels/train/shapes_0001.txt', () => yoloLines(pictures[2])],
  ['coco', 'annotations/instances_train2017.json', () => JSON.stringify(cocoOf(pictures))],
])(
  'refuses to cut a %s file that has changed since it was opened',
  async (layout, name, changed) => {
    const source = writeShapes(layout, pictures);
    const curation = await openDataset(source, { threads: 0, cache: false });
    writeFileSync(join(source, name), changed());
    const writing = curation.export(
      { method: 'none' },
      { content: 'dataset', format: 'folder', side: 'kept' },
      `${source}-out`,
    );
    await expect(writing).rejects.toThrow(`${name} has changed since it was opened`);
  },
);

it('writes the corrections of the wrong-labels step', async () => {
  const noisy = await shapes({ count: 50, noise: 0.1 });
  const steps = [{ kind: 'wrong-labels', parameters: { action: 'correct' } }];
  const { path } = await exported(writeShapes('yolo', noisy), { run: { steps } });
  const wrongIn = (rows) =>
    rows.flatMap(({ stem, classes }) =>
      classes.filter((name, box) => name !== noisy[Number(stem.slice(-4))].boxes[box].truth),
    );
  const { rows } = await readRows(path);
  expect(rows.length).toBeGreaterThan(45);
  expect(wrongIn(byStem(rows)).length).toBeLessThan(wrongIn(expectedRows(noisy)).length / 3);
});

it.each(['', 'data.yaml'])(
  'never writes a list over the label files that "%s" leads to',
  async (given) => {
    const source = writeFolder({
      ...shapeFiles('yolo', pictures),
      'classes.txt': SHAPES.join('\n'),
    });
    const curation = await openDataset(join(source, given), { threads: 0, cache: false });
    const own = join(source, given ? 'labels/train/shapes_0001.txt' : 'classes.txt');
    const writing = curation.export(
      { method: 'none' },
      { content: 'indices', format: 'txt', side: 'kept' },
      own,
    );
    await expect(writing).rejects.toThrow("one of the dataset's own files");
  },
);

it('is what a folder or a zip means for detection, unless something else is asked for', () => {
  const contentOf = (path, content) => choiceFor(path, content, 'detection').content;
  expect(
    ['kept', 'kept-0.1/', 'kept.zip', 'kept.txt', '/dev/null', undefined].map((path) =>
      contentOf(path),
    ),
  ).toEqual(['dataset', 'dataset', 'dataset', 'indices', 'indices', 'indices']);
  expect([contentOf('kept/', 'pictures'), choiceFor('kept/').content]).toEqual([
    'pictures',
    'pictures',
  ]);
});
