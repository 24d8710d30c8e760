import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { button, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

test('the dialog offers to guard formulas only where there are any, and saves a dataset', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(120).replaceAll('pen ', '=pen') });
  expect(String(await exported(page, 'The rows', '.csv'))).toContain(',=pen');
  expect(String(await exported(page, 'The rows', '.csv', 'Spreadsheet-safe'))).toContain(",'=pen");
  const zip = unzipSync(await exported(page, 'Dataset'));
  expect(Object.keys(zip)).toContain('train/state.json');

  await button(page, 'Export').click();
  for (const choice of ['The rows', '.csv']) await button(page.getByRole('dialog'), choice).click();
  await expect(page.getByRole('group', { name: 'Formulas' })).toBeVisible();
  await button(page, '.jsonl').click();
  await expect(page.getByRole('group', { name: 'Formulas' })).toBeHidden();
});
