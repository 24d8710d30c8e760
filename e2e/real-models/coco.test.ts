import { expect, test } from 'vitest';
import { openDataset } from '../../worker/curation.ts';
import {
  cocoOf,
  shapeFiles,
  shapes,
  writeFolder,
} from '../../worker/dataset/layouts/shapes.fixture.ts';
import { python } from './python.fixture.ts';

test('an edited subset of a COCO dataset loads, draws its masks and evaluates in pycocotools', async () => {
  const pictures = await shapes({ count: 20 });
  const coco = cocoOf(pictures);
  for (const box of coco.annotations) {
    const [x, y, w, h] = box.bbox;
    box.segmentation = [[x, y, x + w, y, x + w, y + h, x, y + h]];
  }
  const name = 'annotations/instances_train2017.json';
  const source = writeFolder({ ...shapeFiles('coco', pictures), [name]: JSON.stringify(coco) });
  const curation = await openDataset(source, { threads: 0, cache: false });
  const boxes = [
    { row: 0, box: 0, change: 'relabel', label: 'étoile' },
    { row: 1, box: 0, change: 'drop' },
  ];
  curation.edit({ edit: { boxes, rename: [{ from: 'disc', to: 'ball' }] } });
  const run = { method: 'random', budget: { count: 8 }, pins: { in: [0, 1, 9], out: [] } };
  await curation.export(
    run,
    { content: 'dataset', format: 'folder', side: 'kept' },
    `${source}-kept`,
  );

  pictures[0].boxes[0].name = 'étoile';
  pictures[1].boxes.shift();
  const expected = Array.from((await curation.select(run)).kept, (row) => {
    const own = pictures[row].boxes.map(({ name, x, y, w, h }) => [
      name.replace('disc', 'ball'),
      x,
      y,
      w,
      h,
      w * h,
    ]);
    return [`${pictures[row].stem}.png`, { size: [96, 64], boxes: own }];
  });
  const found = python('coco_boxes.py', `${source}-kept/${name}`, `${source}-kept/train2017`);
  expect(JSON.parse(found)).toEqual({ precision: 1, pictures: Object.fromEntries(expected) });
});
