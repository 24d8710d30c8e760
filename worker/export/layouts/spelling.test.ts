import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SHAPES, vocXml, writeFolder, yoloLines } from '../../dataset/layouts/shapes.fixture.ts';
import { pictures } from '../../dataset/layouts/variants.fixture.ts';
import { drop, exported, relabel } from './exported.fixture.ts';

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
