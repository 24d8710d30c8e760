/** BCCD as it comes, in Pascal VOC, and as COCO and YOLO copies that are made here without our readers. */
import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { openDataset } from '../../worker/curation.ts';
import { byStem, readRows } from '../../worker/dataset/layouts/read.fixture.ts';
import { workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const place = workspace();
afterAll(place.remove);

const [CLASSES, SPLITS] = [
  ['Platelets', 'RBC', 'WBC'],
  ['train', 'val', 'test'],
];
const zip = unzipSync(readFileSync(publicFile('bccd/voc.zip')));
const textOf = (name) => Buffer.from(zip[`BCCD/${name}`]).toString();

function boxesOf(stem) {
  return Array.from(
    textOf(`Annotations/${stem}.xml`).matchAll(/<object>[^]*?<\/object>/g),
    ([object]) => {
      const [name, ...edges] = ['name', 'xmin', 'ymin', 'xmax', 'ymax'].map(
        (key) => object.split(`<${key}>`)[1].split('<')[0],
      );
      const [x, y] = [edges[0] - 1, edges[1] - 1];
      return { label: CLASSES.indexOf(name), bbox: [x, y, edges[2] - x, edges[3] - y] };
    },
  );
}

for (const split of SPLITS) {
  const stems = textOf(`ImageSets/Main/${split}.txt`).trim().split(/\s+/);
  const boxes = stems.map(boxesOf);
  stems.forEach((stem, at) => {
    for (const folder of [`coco/${split}`, `yolo/${split}/images`])
      place.write(`${folder}/${stem}.jpg`, zip[`BCCD/JPEGImages/${stem}.jpg`]);
    const lines = boxes[at].map(({ label, bbox: [x, y, w, h] }) =>
      [label, (x + w / 2) / 640, (y + h / 2) / 480, w / 640, h / 480].join(' '),
    );
    place.write(`yolo/${split}/labels/${stem}.txt`, lines.join('\n'));
  });
  const coco = {
    categories: CLASSES.map((name, id) => ({ id, name })),
    images: stems.map((stem, id) => ({ id, file_name: `${stem}.jpg`, width: 640, height: 480 })),
    annotations: boxes
      .flatMap((own, at) =>
        own.map(({ label, bbox }) => ({ image_id: at, category_id: label, bbox })),
      )
      .map((box, id) => ({ id, ...box })),
  };
  place.write(`coco/${split}/_annotations.coco.json`, JSON.stringify(coco));
}
place.write(
  'yolo/data.yaml',
  `${SPLITS.map((split) => `${split}: ../${split}/images\n`).join('')}names: [${CLASSES}]\n`,
);

const sources = {
  voc: publicFile('bccd/voc.zip'),
  coco: place.path('coco'),
  yolo: place.path('yolo'),
};
/** A share to 5 places may round either way when it lies on a half. */
const inPixels = (rows) =>
  byStem(rows).map((row, at) => ({
    ...row,
    edges: rows[at].edges.map((edge, side) => Math.round(edge * (side % 2 ? 480 : 640)) + 0),
  }));
const rowsOf = async (path) => inPixels((await readRows(path)).rows);
const sorted = (rows) => rows.toSorted((a, b) => a.stem.localeCompare(b.stem));

test('the three layouts give the same rows', async () => {
  const rows = await rowsOf(sources.voc);
  expect(SPLITS.map((wanted) => rows.filter(({ split }) => split === wanted).length)).toEqual([
    205, 87, 72,
  ]);
  expect(rows.flatMap(({ classes }) => classes)).toHaveLength(4888);
  for (const copy of [sources.coco, sources.yolo])
    expect(sorted(await rowsOf(copy))).toEqual(sorted(rows));
});

test.each(Object.keys(sources))(
  'a subset of %s reads back equal, in the files that it had',
  async (layout) => {
    const [rows, kept] = [await rowsOf(sources[layout]), `${layout}-kept`];
    // The boxes' features are slow to compute, and this needs none.
    const curation = await openDataset(sources[layout], {
      labelled: false,
      threads: 0,
      cache: false,
    });
    const run = { method: 'random', budget: { count: 40 } };
    await curation.export(
      run,
      { content: 'dataset', format: 'folder', side: 'kept' },
      place.path(kept),
    );
    const indices = (await curation.select(run)).kept;
    expect(indices).toHaveLength(40);
    expect(await rowsOf(place.path(kept))).toEqual(
      rows.filter(({ split }, row) => split !== 'train' || indices.includes(row)),
    );
    const own = readdirSync(place.path(kept), { recursive: true }).filter((name) =>
      /_\d+\.(xml|txt|jpg)$/.test(name),
    );
    expect(own).toHaveLength((40 + 87 + 72) * (layout === 'coco' ? 1 : 2));
    for (const name of own) {
      const original =
        layout === 'voc' ? zip[`BCCD/${name}`] : readFileSync(place.path(`${layout}/${name}`));
      expect(readFileSync(place.path(`${kept}/${name}`)).equals(original), name).toBe(true);
    }
  },
);
