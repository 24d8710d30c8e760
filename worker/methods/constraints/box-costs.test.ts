import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';
import { openShapes, RARE_SHAPE, shapes } from '../../dataset/layouts/shapes.fixture.ts';

const pictures = await shapes({ count: 36 });
const curation = await openShapes('voc', pictures);
const namesIn = (rows) => [...rows].flatMap((row) => pictures[row].boxes.map(({ name }) => name));
const select = (method, boxes, more) => curation.select({ method, budget: { boxes }, ...more });

test.each(['random', 'kcenter', 'auto'])(
  '%s fills a budget in boxes, and keeps the rare class',
  async (method) => {
    for (const most of [14, 17, 23, 40, namesIn(pictures.keys()).length]) {
      const { kept, boxes, explanation } = await select(method, most);
      const names = namesIn(kept);
      const rare = names.filter((name) => name === RARE_SHAPE).length;
      expect(boxes).toBe(names.length);
      expect([most - 1, most]).toContain(boxes);
      expect(rare).toBeGreaterThan(0);
      expect(explanation).toContain(`${boxes} of the ${most} boxes allowed.`);
    }
  },
);

test('pinned pictures count, and dropped boxes do not', async () => {
  const row = pictures.findIndex(({ boxes }) => boxes.length === 5);
  const pins = { in: [row], out: [] };
  await expect(select('random', 4, { pins })).rejects.toThrow(
    'The budget is 4 boxes, but the 1 row pinned in hold 5.',
  );
  curation.edit({ edit: { boxes: [{ row, box: 0, change: 'drop' }] } });
  const { kept, boxes } = await select('random', 4, { pins });
  curation.edit('undo');
  expect([boxes, namesIn(kept).length]).toEqual([4, 5]);
});

test('a budget that cannot be counted or met is refused', async () => {
  await expect(select('random', 5000)).rejects.toThrow(/5,000 boxes, but .* hold only \d+\./);
  const { rows, labels } = blobs({ count: 20 });
  const classes = await openRows(rows, labels);
  await expect(classes.select({ method: 'random', budget: { boxes: 5 } })).rejects.toThrow(
    'a budget in boxes is for object detection',
  );
});
