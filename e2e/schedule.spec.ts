import { expect } from '@playwright/test';
import { button, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const roundsIn = (bytes) =>
  String(bytes)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('a schedule is played, exported as shown, outdated by an edit, and raced', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await button(page, 'Schedule').click();
  const [place, first] = [page.getByTestId('round'), page.locator('[data-row]').first()];
  await expect(place).toHaveText('epoch 1 of 30');
  await page.keyboard.press('ArrowRight');
  await expect(place).toHaveText('epoch 2 of 30');
  const row = Number(await first.getAttribute('data-row'));
  await page.keyboard.press('Space');
  await expect(place).not.toHaveText('epoch 2 of 30');
  await page.keyboard.press('Space');
  await expect(button(page, 'Play')).toBeVisible();
  expect(roundsIn(await exported(page))[1].indices[0]).toBe(row);

  await page.getByRole('textbox', { name: 'Epochs' }).fill('4');
  await button(page, 'Never used').click();
  await expect(page.getByTestId('listed')).toHaveText('180 rows');

  await button(page, 'Review').click();
  await expect(page.getByTestId('row-in-full')).toBeVisible();
  await page.keyboard.press('d');
  await button(page, 'Schedule').click();
  await expect(page.getByText(/^Stale/)).toBeVisible();
  await button(page, 'Update').click();
  await expect(page.getByTestId('listed')).toHaveText('179 rows');

  await button(page, 'Measure').click();
  await page.getByRole('checkbox', { name: 'Minimax' }).uncheck();
  await page.getByRole('textbox', { name: 'Seeds' }).fill('2');
  await button(page, 'Train and compare').click();
  const ranking = page.getByRole('table', { name: 'Ranking' });
  await expect(ranking.getByRole('row', { name: /^Full training/ })).toContainText('±');
  await expect(ranking.getByRole('row', { name: /^RS2/ })).toContainText(/noise|by [<\d]/);
  await expect(ranking.getByRole('row', { name: /^(SRS|ACS)/ })).toHaveText([/^SRS/]);
  await expect(page.getByRole('img', { name: /against (steps|seconds)/ })).toHaveCount(2);

  await page.getByRole('checkbox', { name: 'ACS' }).check();
  await page.getByRole('textbox', { name: 'Bits' }).fill('4');
  await button(page, 'Train and compare').click();
  await expect(ranking.getByRole('row', { name: /^ACS/ })).toContainText('±');
  await expect(ranking.getByRole('columnheader', { name: '4-bit accuracy' })).toBeVisible();
});
