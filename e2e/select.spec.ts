import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { enter } from './gestures.fixture.ts';
import {
  button,
  dragThrough,
  drop,
  exported,
  keptCount,
  openFiles,
  settled,
  test,
} from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const slider = (page, name) => page.getByRole('slider', { name, exact: true });

test('drop, select with both methods, drag, export: the files equal the command line', async ({
  page,
  app,
}) => {
  app.write('animals.csv', animalsCsv());
  const commandLine = (file, ...words) => {
    app.run('select', 'animals.csv', '--no-cache', '-o', file, ...words);
    return readFileSync(app.path(file));
  };
  await drop(page, { 'animals.csv': animalsCsv() });
  await expect(page.getByRole('dialog')).toContainText('3 classes: cat, dog, fox');
  await button(page, 'Open dataset').click();
  await button(page, 'HyperCore').click();
  await settled(page);
  expect(await exported(page)).toEqual(commandLine('own.txt', '--method', 'hypercore'));

  // The counts, the rates and the map all follow while the button is still down.
  const picture = () => page.locator('.map canvas').evaluate((canvas) => canvas.toDataURL());
  const before = {
    kept: await keptCount(page),
    tpr: await page.getByTestId('tpr').textContent(),
    map: await picture(),
  };
  await dragThrough(
    page,
    slider(page, 'Radius'),
    [
      [0.7, 0.5],
      [0.58, 0.5],
    ],
    { release: false },
  );
  await expect.poll(() => keptCount(page)).toBeLessThan(before.kept);
  await expect(page.getByTestId('tpr')).not.toHaveText(before.tpr);
  expect(await picture()).not.toBe(before.map);
  await page.mouse.up();
  const radius = await page.getByLabel('Radius, typed').inputValue();
  const cut = commandLine('cut.json', '--method', 'hypercore', '--set', `radius.cat=${radius}`);
  await expect.poll(() => keptCount(page)).toBe(JSON.parse(cut).indices.length);
  expect(String(await exported(page, '.json'))).toBe(String(cut));

  await button(page, 'BWS').click();
  await enter(page, { 'Budget, in rows or percent': '120' });
  await expect.poll(() => keptCount(page)).toBe(120);
  const best = await exported(page);
  expect(best).toEqual(commandLine('best.txt', '--method', 'bws', '--budget', '120'));

  await dragThrough(page, slider(page, 'Window start'), [
    [0.9, 0.5],
    [0.14, 0.5],
  ]);
  await expect(page.getByText(/loses to a random subset/)).toBeVisible();
  const start = await page.getByLabel('Window start, typed').inputValue();
  const words = ['--method', 'bws', '--budget', '120', '--set', `start=${start}`];
  const moved = commandLine('moved.txt', ...words);
  expect(moved).not.toEqual(best);
  expect(await exported(page)).toEqual(moved);
  expect(await exported(page, /^Dropped/, '.npy')).toEqual(
    commandLine('dropped.npy', ...words, '--dropped'),
  );
});

test('the budget slider updates the counts and the grid while it is held', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await dragThrough(
    page,
    slider(page, 'Budget'),
    [
      [0.9, 0.5],
      [0.5, 0.5],
    ],
    { release: false },
  );
  await expect(button(page, 'Kept 225')).toBeVisible();
  await page.mouse.up();
  await expect(page.getByLabel(/choose the size/)).not.toBeChecked();

  const typed = page.getByLabel('Budget, in rows or percent');
  await typed.fill('5000');
  await typed.press('Enter');
  await expect(typed).toHaveAttribute('aria-invalid', 'true');
  expect(await keptCount(page)).toBe(225);
});

test('a fit can be cancelled and run again', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await button(page, 'HyperCore').click();
  await page.getByText('Parameters').click();
  await enter(page, { 'Training steps': '100000' });
  await button(page.getByRole('contentinfo'), 'Cancel').click();
  await expect(page.getByText('Cancelled. No rows are selected.')).toBeVisible();
  await expect(button(page, 'Export')).toBeDisabled();
  await enter(page, { 'Training steps': '' });
  expect(await keptCount(page)).toBeGreaterThan(600);
});
