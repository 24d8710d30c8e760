import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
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
import { pictures } from '../../dataset/layouts/variants.fixture.ts';
import { readRecipe } from '../../recipe/read.ts';
import { choiceFor } from '../choice.ts';
import { drop, exported, relabel } from './exported.fixture.ts';

const LAYOUTS = ['coco', 'yolo', 'voc'];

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
