import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { chooseFile } from './gestures.fixture.ts';
import { button, drop, exported, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { queriesCsv, shapeFolder } from './winnow.fixture.ts';

test('a folder of pictures opens, shows neighbours, and exports as a zip', async ({
  page,
  app,
}) => {
  const files = await shapeFolder();
  for (const [name, content] of Object.entries(files)) app.write(name, content);
  await chooseFile(page, 'Open a folder', app.path('shapes'));
  await expect(page.getByRole('dialog')).toContainText('2 classes: blue, red');
  await button(page, 'Open dataset').click();
  await settled(page);
  await expect(page.getByText(/^Features: built-in picture features/)).toBeVisible();

  await page.locator('.tile').first().click();
  const neighbours = page.getByRole('region', { name: 'Nearest rows' });
  await expect(neighbours.locator('img')).toHaveCount(12);
  await expect(neighbours.getByRole('button').first()).toContainText('blue');
  await page.keyboard.press('Escape');

  const { 'metadata.csv': listing, ...pictures } = unzipSync(await exported(page, 'Pictures'));
  expect(Buffer.from(listing).toString()).toMatch(/^file_name,index,label/);
  expect(Object.keys(pictures)).toHaveLength(await keptCount(page));
  for (const [name, bytes] of Object.entries(pictures))
    expect(Buffer.from(bytes)).toEqual(files[`shapes/${name}`]);
});

test('text shows in the grid and the detail, and the rows export as JSON Lines', async ({
  page,
}) => {
  await openFiles(page, { 'queries.csv': queriesCsv() });
  const line = page.locator('.table-line[data-row]').first();
  const [id, text] = queriesCsv()
    .split('\n')
    .at(1 + Number(await line.getAttribute('data-row')))
    .split(',');
  await expect(line).toContainText(text);
  await line.click();
  await expect(page.getByRole('dialog')).toContainText("of 12 have this row's label");
  await page.keyboard.press('Escape');
  const [first] = String(await exported(page, 'The rows', '.jsonl')).split('\n');
  expect(JSON.parse(first)).toMatchObject({ id, text });
});

test('a file dropped on the confirmation joins the draft', async ({ page }) => {
  await drop(page, { 'points.csv': 'p,q\n0.5,1.5\n2.5,3.25\n4.5,5.75\n' });
  await expect(page.getByRole('dialog')).toContainText('Most methods need one');
  await drop(page, { 'labels.txt': 'cat\ndog\ncat\n' });
  await expect(page.getByRole('dialog')).toContainText('2 classes: cat, dog');
});
