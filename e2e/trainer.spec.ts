import { expect } from '@playwright/test';
import { downloaded, enter } from './gestures.fixture.ts';
import { saved } from './steps.fixture.ts';
import { linesIn, SCRIPT } from './trainer.fixture.ts';
import { button, openFiles, test } from './window.fixture.ts';
import { animalsCsv, workspace } from './winnow.fixture.ts';

test('a trainer runs only once it is confirmed, and its results, failures and subsets are kept', async ({
  page,
}) => {
  const place = workspace();
  place.write('train.cjs', SCRIPT);
  await openFiles(page, { 'animals.csv': animalsCsv(200) });
  await button(page, 'Compare').click();
  await expect(page.getByLabel('Command', { exact: true })).toHaveCount(0);
  for (const box of await page
    .getByRole('region', { name: 'Methods' })
    .getByRole('checkbox', { disabled: false })
    .all())
    await box.uncheck();
  await enter(page, { Budgets: '10%', Seeds: '2' });
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Add a list of rows').click();
  await (await choosing).setFiles(place.write('mine.txt', '1\n2\n3\n'));
  await button(page, 'Your trainer').click();
  await page
    .getByLabel('Command', { exact: true })
    .fill(`"${process.execPath}" train.cjs {rows} {seed} 200:1`);
  await page.getByLabel('Folder').fill(place.folder);
  await saved(page);
  await page.reload();

  const question = page.getByRole('dialog', { name: 'Run this command?' });
  await button(page, 'Run the comparison').click();
  await expect(question.getByRole('code')).toHaveText([
    process.execPath,
    'train.cjs',
    '{rows}',
    '{seed}',
    '200:1',
  ]);
  await expect(question).toContainText(place.folder);
  await page.keyboard.press('Enter');
  await expect(question).toBeHidden();
  expect(linesIn(place.path('calls.jsonl'))).toEqual([]);

  await button(page, 'Run the comparison').click();
  await button(question, 'Run it').click();
  await page.getByText('1 trial failed').click();
  await expect(page.getByText('Error: <b>out of memory</b>')).toBeVisible();
  await expect(button(page, 'Run the comparison')).toBeVisible();
  await saved(page);
  await page.reload();
  const ranking = page.getByRole('table', { name: 'Ranking' });
  await expect(ranking.getByRole('row', { name: /^mine/ })).toContainText('within noise of random');
  await expect(button(page, 'Use mine')).toHaveCount(0);
  await button(page, '10%').click();
  await expect(ranking.getByRole('row', { name: /^Random/ })).toContainText('0.0250 ± 0.0050');
  await expect(ranking.getByRole('row', { name: /^All rows/ })).toContainText(
    '1 of 2 trials failed',
  );
  const report = await downloaded(page, () => button(page, 'HTML report').click());
  expect(String(report.bytes)).toContain('Your trainer, node train.cjs, trained');
  expect(String(report.bytes)).not.toContain(place.folder);

  await button(page, 'Run the comparison').click();
  await expect(page.getByText('7 came from the cache and 1 failed').last()).toBeVisible();
  expect(linesIn(place.path('calls.jsonl'))).toHaveLength(9);
  place.remove();
});
