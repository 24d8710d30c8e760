import { expect } from '@playwright/test';
import { byStem, expectedRows, readRows } from '../worker/dataset/layouts/read.fixture.ts';
import { shapes, writeShapes } from '../worker/dataset/layouts/shapes.fixture.ts';
import { chooseFile } from './gestures.fixture.ts';
import { button, exported, keptCount, settled, test } from './window.fixture.ts';

test('an uploaded YOLO folder is exported as YOLO, unless something else is chosen', async ({
  page,
  app,
}) => {
  const pictures = await shapes({ count: 30, validation: 3 });
  await chooseFile(page, /folder/i, writeShapes('yolo', pictures));
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await settled(page);

  const kept = `${await exported(page, 'Indices')}`.trim().split('\n').map(Number);
  expect(kept).toHaveLength(await keptCount(page));
  const { rows, sources } = await readRows(app.write('kept.zip', await exported(page)));
  const subset = pictures.filter(({ split }, row) => split === 'val' || kept.includes(row));
  expect([sources.boxes.layout, byStem(rows)]).toEqual(['yolo', expectedRows(subset)]);
});
