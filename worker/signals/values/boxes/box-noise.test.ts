import { expect, test } from 'vitest';
import { parseNames } from '../../../../protocol/dataset/tasks.ts';
import { auditLabels } from '../../../audit/labels.ts';
import { Job } from '../../../compute/job.ts';
import { openShapes, shapes } from '../../../dataset/layouts/shapes.fixture.ts';
import { chanceOfSpoilt, toleratedShare } from './spoilt.ts';

// Fewer pictures than the check of rows needs, but enough boxes.
const pictures = await shapes({ count: 38, noise: 0.1, seed: 2 });
const swapped = pictures.flatMap(({ boxes }, row) =>
  boxes.flatMap(({ name, truth }, box) =>
    name !== truth && truth !== 'cross' ? { row, box, truth } : [],
  ),
);
const check = ({ workspace }) => auditLabels(workspace, {}, new Job());
const flagged = async (curation) => {
  const { names } = curation.summary.values;
  const { issues } = await check(curation);
  return issues
    .flatMap(({ row, boxes }) =>
      boxes.map(({ box, suggested }) => ({ row, box, truth: names[suggested] })),
    )
    .sort((a, b) => a.row - b.row || a.box - b.box);
};
const curation = await openShapes('coco', pictures);
const found = await flagged(curation);

test('the swapped boxes are flagged, with their own classes', () => {
  expect(swapped.length).toBeGreaterThan(5);
  expect(found).toEqual(expect.arrayContaining(swapped));
  expect(found.length).toBeLessThanOrEqual(swapped.length + 2);
});

test.each(['drop', 'correct'])(
  'the step can %s the boxes, and keeps their pictures',
  async (action) => {
    const steps = [{ kind: 'wrong-labels', parameters: { action } }];
    const { kept, boxes, funnel } = await curation.select({ method: 'none', steps });
    const [{ corrected, correctedLabels }] = funnel.steps;
    const all = pictures.flatMap((picture) => picture.boxes).length;
    expect([kept.length, boxes]).toEqual([38, action === 'drop' ? all - found.length : all]);
    for (const { row, box, truth } of swapped) {
      const names = parseNames(correctedLabels[corrected.indexOf(row)]);
      expect(names[box]).toBe(action === 'drop' ? null : truth);
    }
  },
);

test('a box that was kept or dropped is spared, and the others of its picture are not', async () => {
  const [first, second] = swapped.filter(
    ({ row }) => found.filter((own) => own.row === row).length > 1,
  );
  const other = swapped.find(({ row }) => row !== first.row);
  const boxes = [
    { row: first.row, box: first.box, change: 'keep' },
    { row: other.row, box: other.box, change: 'drop' },
  ];
  curation.edit({ edit: { boxes } });
  const left = await flagged(curation);
  curation.edit('undo');
  expect(left).toContainEqual(second);
  for (const settled of [first, other]) expect(left).not.toContainEqual(settled);
});

test('with one class, the audit says that it could not have found anything', async () => {
  const alike = pictures.map((own) => ({
    ...own,
    boxes: own.boxes.map((box) => ({ ...box, name: 'disc' })),
  }));
  const { evidence, warnings } = await check(await openShapes('voc', alike));
  expect([evidence, warnings]).toEqual(['none', [expect.stringContaining('only one class')]]);
});

test('one wrong box spoils a picture of three, and not one of fifty', () => {
  const picture = (boxes, wrong) =>
    Float32Array.from({ length: boxes }, (_, at) => (at < wrong ? 1 : 0.002));
  expect(chanceOfSpoilt(picture(3, 1), 0.1)).toBe(1);
  expect(chanceOfSpoilt(picture(50, 1), 0.1)).toBe(0);
  expect(chanceOfSpoilt(picture(50, 6), 0.1)).toBe(1);
  expect(chanceOfSpoilt(picture(0, 0), 0.1)).toBe(0);
  expect(chanceOfSpoilt(Float32Array.of(0.5, 0.5, 0.5), 0.4)).toBeCloseTo(0.5);
  expect([picture(100, 2), picture(100, 30)].map(toleratedShare)).toEqual([
    0.1,
    expect.closeTo(0.3),
  ]);
});
