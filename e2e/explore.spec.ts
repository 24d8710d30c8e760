import { expect } from '@playwright/test';
import { circleLeftHalf } from './gestures.fixture.ts';
import {
  button,
  dragThrough,
  exported,
  keptCount,
  openFiles,
  settled,
  test,
} from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const map = (page) => page.getByRole('application');

async function tabCount(page, name) {
  const text = await button(page, new RegExp(`^${name} \\d`)).textContent();
  return Number(text.replace(/\D/g, ''));
}

test('the sample opens on pictures, a map and a selection, and says what was done to it', async ({
  page,
}) => {
  await button(page, 'Try the sample').click();
  await settled(page);
  await expect(page.getByTestId('layout-status')).toHaveText('UMAP');
  await expect(button(page, '10% corrupted on purpose')).toBeVisible();
  await expect
    .poll(() =>
      page
        .locator('.tile img')
        .first()
        .evaluate((img) => img.naturalWidth),
    )
    .toBe(28);
  expect(await page.locator('.tile').count()).toBeLessThan(200);

  const kept = await keptCount(page);
  await page.reload();
  expect(await keptCount(page)).toBe(kept);

  await expect(page.getByText(/^Of the 600 corrupted labels, \d+ are kept/)).toBeVisible();
  await button(page, 'Review').click();
  await expect(page.getByTestId('row-in-full')).toBeVisible();
  await page.keyboard.press('a');
  await button(page, 'Select').click();
  await expect(page.getByText(/^Of the 599 corrupted labels not yet changed/)).toBeVisible();
});

test('the legend, the brush and the lasso filter the views, and never the export', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await button(page, 'HyperCore').click();
  const [kept, file] = [await keptCount(page), await exported(page)];
  const shown = async () => (await tabCount(page, 'Kept')) + (await tabCount(page, 'Dropped'));

  await button(page.getByRole('group', { name: 'Legend' }), 'dog').click();
  const dogs = animalsCsv().split(',dog,').length - 1;
  expect(await shown()).toBe(dogs);
  await dragThrough(page, page.getByRole('img', { name: /^Distribution/ }), [
    [0.55, 0.5],
    [0.99, 0.5],
  ]);
  expect(await shown()).toBeLessThan(dogs / 2);
  expect(await exported(page)).toEqual(file);
  await button(page, 'Clear filters').click();
  expect(await tabCount(page, 'Kept')).toBe(kept);

  await button(page, 'Lasso (or hold Shift)').click();
  await circleLeftHalf(page);
  const lassoed = await tabCount(page, 'Lassoed');
  expect(lassoed > 50 && lassoed < 850).toBe(true);
  const line = page.locator('.table-line[data-row]').nth(3);
  const source = animalsCsv()
    .split('\n')
    .at(1 + Number(await line.getAttribute('data-row')))
    .split(',');
  await expect(line).toContainText(source[6]);
  await expect(line).toContainText(String(Number(source[0])));
});

test('hovering a point previews its row, also after a pan and a zoom', async ({ page }) => {
  await openFiles(page, { 'points.csv': 'x,y,label\n-5.5,-5,a\n0,0,middle\n5.5,5,a\n' });
  await map(page).hover();
  await expect(page.getByRole('tooltip')).toContainText('middle');
  await page.mouse.wheel(0, -400);
  await dragThrough(page, map(page), [
    [0.5, 0.5],
    [0.25, 0.5],
  ]);
  const { x, y, width, height } = await map(page).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await expect(page.getByRole('tooltip')).toBeHidden();
  await page.mouse.move(x + width / 4, y + height / 2);
  await expect(page.getByRole('tooltip')).toContainText('middle');
});

test('deck.gl draws the same map as the raster', async ({ page, app }) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  const { default: sharp } = await import('sharp');
  const coarse = async () =>
    sharp(await map(page).screenshot())
      .resize(40, 30, { fit: 'fill' })
      .removeAlpha()
      .raw()
      .toBuffer();
  await expect(page.locator('[data-painter=raster]')).toBeVisible();
  const raster = await coarse();

  await page.goto('about:blank');
  await page.goto(`${app.url}&painter=deck`);
  await settled(page);
  const apart = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b(at)), 0);
  const ink = apart(raster, () => 255);
  await expect(page.locator('[data-painter=deck]')).toBeVisible();
  await expect.poll(async () => apart(await coarse(), (at) => raster[at]) / ink).toBeLessThan(0.15);
  await expect(page.locator('[data-painter=deck]')).toBeVisible();
});

test('the theme follows the system until it is switched, and is remembered', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(17, 19, 24)');
  await button(page, 'Switch to the light theme').click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});

test('a map whose layout failed can be laid out again', async ({ page }) => {
  // An answer that ends before its result is what a dying engine leaves.
  await page.route(/\/layout$/, (route) => route.fulfill({ body: '' }), { times: 1 });
  await openFiles(page, { 'animals.csv': animalsCsv(90) });
  await button(page, 'Lay out the map').click();
  await expect(map(page)).toBeVisible();
});
