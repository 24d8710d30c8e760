import { renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { button, dragThrough, drop, exported, keptCount } from './window.fixture.ts';
import { openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const type = async (page, name, text) => {
  await page.getByRole('textbox', { name }).fill(text);
  await page.keyboard.press('Enter');
};
const saved = (page) =>
  expect(page.getByTestId('save-state')).toHaveAttribute('aria-busy', 'false');
const dropped = (page) => page.getByTestId('edit-counts').locator('dd').nth(1);
const ranking = (page) => page.getByRole('table', { name: 'Ranking' });

async function dropRow(page) {
  await button(page, 'Review').click();
  await expect(page.getByTestId('row-in-full')).toBeVisible();
  await page.keyboard.press('d');
}

async function compare(page, seeds) {
  await button(page, 'Compare').click();
  for (const box of await page.locator('.method-choices input:enabled').all()) await box.uncheck();
  await page.getByRole('checkbox', { name: 'EL2N' }).check();
  await type(page, 'Budgets', '10%');
  await type(page, 'Seeds', seeds);
  await button(page, 'Run the comparison').click();
  await expect(ranking(page)).toContainText('EL2N');
}

test('edits, runs, a comparison and the view are all there in the next launch', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await dropRow(page);
  await expect(dropped(page)).toHaveText('1');
  await compare(page, '1');
  await expect(button(page, 'Run the comparison')).toBeVisible();
  const figures = await ranking(page).textContent();

  await button(page, 'Select').click();
  await page.getByLabel('Other methods').selectOption('kcenter');
  await type(page, 'Budget', '40');
  await expect.poll(() => keptCount(page)).toBe(40);
  const forty = await exported(page);
  await type(page, 'Budget', '70');
  await expect.poll(() => keptCount(page)).toBe(70);
  await page.keyboard.down('Shift');
  await dragThrough(page, page.getByRole('application'), [
    [0.1, 0.1],
    [0.6, 0.1],
    [0.6, 0.9],
    [0.1, 0.9],
  ]);
  await page.keyboard.up('Shift');
  const lassoed = await button(page, /^Lassoed/).textContent();
  await button(page, 'Save As…').click();
  await type(page, 'Path', 'week');
  await expect(page.getByTestId('save-state')).toHaveText('Saved in week.winnow');
  await button(page, 'Close project').click();
  await expect(page.getByRole('region', { name: 'Recent projects' })).toContainText(
    '300 rows · 1 edit, 1 run, 1 comparison',
  );

  renameSync(app.path('week files'), app.path('gone'));
  const next = await app.start('serve', 'week.winnow', '--no-open');
  try {
    await page.goto(next.url);
    await expect(page.getByRole('dialog')).toContainText('animals.csv is no longer there');
    app.write('animals.csv', animalsCsv(300));
    await type(page, 'Where animals.csv is now', app.folder);
    await settled(page);
    expect(await keptCount(page)).toBe(70);
    await expect(button(page, /^Lassoed/)).toHaveText(lassoed);
    await page.getByRole('region', { name: 'Runs' }).getByText('40 rows').click();
    await expect.poll(() => keptCount(page)).toBe(40);
    expect(await exported(page)).toEqual(forty);
    await button(page, 'Compare').click();
    await expect(ranking(page)).toHaveText(figures);
    const [report] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'CSV').click(),
    ]);
    expect(await report.failure()).toBeNull();
    await expect(button(page, 'Undo: drop 1 row')).toBeEnabled();

    await button(page, 'Close project').click();
    await drop(page, { 'animals.csv': animalsCsv(300) });
    await button(page, 'Open dataset').click();
    await button(page, 'Continue that project').click();
    await expect(ranking(page)).toHaveText(figures);
  } finally {
    await page.goto('about:blank');
    await next.stop();
  }
});

test('a reload in the middle of a job keeps what had come, and the app carries on', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await compare(page, '100');
  await expect(page.getByRole('contentinfo').getByRole('progressbar')).toBeVisible();
  await page.reload();
  await expect(ranking(page)).toContainText('EL2N');
  await expect(button(page, 'Run the comparison')).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Seeds' })).toHaveValue('100');
  await button(page, 'Select').click();
  await settled(page);
});

test("two windows on one project keep each other's work", async ({ page, app, context }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  const other = await context.newPage();
  await other.goto(app.url);
  await settled(other);
  for (const [window, method] of [
    [page, 'kcenter'],
    [other, 'herding'],
  ]) {
    await window.getByLabel('Other methods').selectOption(method);
    await settled(window);
    await button(window, 'Save this run').click();
    await saved(window);
  }
  await dropRow(other);
  await expect(dropped(other)).toHaveText('1');
  await other.close();

  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(button(page, 'Undo: drop 1 row')).toBeEnabled();
  await expect(page.getByRole('region', { name: 'Runs' }).getByRole('listitem')).toHaveCount(2);
});
