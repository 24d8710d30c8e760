import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { circleLeftHalf, downloaded, enter } from './gestures.fixture.ts';
import {
  button,
  dragThrough,
  exported,
  keptCount,
  openFiles,
  settled,
  test,
} from './window.fixture.ts';
import { animalsCsv, indicesIn } from './winnow.fixture.ts';

test('a comparison ranks the methods, exports, shows their overlap and applies its answer', async ({
  page,
  app,
}) => {
  app.write('animals.csv', animalsCsv());
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await page.getByLabel('Other methods').selectOption('el2n');
  await page.getByText('Parameters', { exact: true }).click();
  await page.getByLabel('Pass over likely errors').uncheck();
  await settled(page);
  await button(page, 'Compare').click();
  for (const box of await page.locator('.method-choices input:enabled').all()) await box.uncheck();
  for (const name of ['HyperCore', 'EL2N']) await page.getByRole('checkbox', { name }).check();
  await enter(page, { Budgets: '10%, 30%', Seeds: '2' });
  await button(page, 'Run the comparison').click();
  const ranking = page.getByRole('table', { name: 'Ranking' });
  await expect(ranking).toContainText('All rows');
  await expect(button(page, 'Run the comparison')).toBeVisible();
  await expect(ranking.getByRole('row', { name: /^EL2N/ })).toContainText('loses to random');

  const table = await downloaded(page, () => button(page, 'CSV').click());
  const words = '--methods hypercore,el2n --budgets 10%,30% --seeds 2 -o cli.csv'.split(' ');
  app.run('compare', 'animals.csv', '--set', 'el2n.skipErrors=false', ...words);
  const withoutTimes = (bytes) => String(bytes).replace(/,[\d.]+,2$/gm, '');
  expect(withoutTimes(table.bytes)).toBe(withoutTimes(readFileSync(app.path('cli.csv'))));

  await button(page, 'Overlap').click();
  await expect(button(page, 'Only HyperCore 72')).toBeVisible();
  const maps = page.getByRole('application');
  const right = () =>
    maps
      .last()
      .locator('canvas')
      .evaluate((canvas) => canvas.toDataURL());
  const before = await right();
  await dragThrough(page, maps.first(), [
    [0.5, 0.5],
    [0.7, 0.5],
  ]);
  expect(await right()).not.toBe(before);

  await button(page, 'Results').click();
  await enter(page, { 'Points below all rows': '50' });
  await expect(page.getByRole('region', { name: 'Smallest subset' })).toContainText('at 10%');
  await button(page, 'Apply').click();
  await expect.poll(() => keptCount(page)).toBe(90);
});

test('Auto is the default and explains itself; lassoed rows can be pinned out', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await expect(button(page, 'Auto')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.locator('.explanation')).toContainText(/label/);
  await enter(page, { 'Budget, in rows or percent': '100' });

  await button(page, 'Lasso (or hold Shift)').click();
  await circleLeftHalf(page);
  const lassoed = await page
    .locator('.table-line[data-row]')
    .evaluateAll((lines) => lines.map((line) => Number(line.dataset.row)));
  await button(page, 'Pin out').click();
  await settled(page);
  await expect(page.getByText(/^0 pinned in, \d+ pinned out/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Classes' })).not.toContainText(
    /(^|\D)[1-9]\d* \//,
  );
  const kept = indicesIn(String(await exported(page)));
  expect([kept.length, kept.filter((row) => lassoed.includes(row))]).toEqual([100, []]);
});
