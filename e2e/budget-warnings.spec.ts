import { expect } from '@playwright/test';
import { addFilter } from './steps.fixture.ts';
import { button, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const warnings = (page) => page.locator('.notice', { hasText: 'is meant for' });

async function type(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

test("a budget far from a method's own is warned of once, where it is chosen", async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(400) });
  await page.getByLabel('Other methods').selectOption('moderate');
  await settled(page);
  const caution = page.getByText('It keeps a thin shell');
  await expect(caution).toBeVisible();
  await expect(warnings(page)).toHaveCount(0);
  await type(page, 'Budget, in rows or percent', '20');
  await expect(warnings(page)).toHaveText([/at least 20% of the rows, not 5%\..*Use Auto/]);
  await expect(caution).toBeHidden();
  // The same 20 rows are a fifth of what the filter leaves.
  await addFilter(page, "pen = 'pen 0'");
  await expect(warnings(page)).toHaveCount(0);

  await button(page, 'Compare').click();
  await expect(warnings(page)).toHaveCount(0);
  for (const name of ['Auto', 'HyperCore', 'BWS', 'Facility location'])
    await page.getByRole('checkbox', { name }).uncheck();
  await page.getByRole('checkbox', { name: 'Moderate' }).check();
  await expect(warnings(page)).toHaveText([/not 1% or 5%\./]);
  await type(page, 'Budgets', '2%');
  await type(page, 'Seeds', '1');
  await button(page, 'Run the comparison').click();
  await expect(page.locator('.results .notice')).toContainText(['not 2%.']);
  await expect(warnings(page)).toHaveCount(1);

  await button(page, 'Label').click();
  await expect(page.getByRole('checkbox', { name: 'USL' })).toBeChecked();
  await expect(warnings(page)).toHaveCount(0);
  await page.getByRole('checkbox', { name: 'Cluster-Margin' }).check();
  await expect(warnings(page)).toHaveText([/1,000 rows a batch, not 50\./]);

  await button(page, 'Schedule').click();
  await expect(page.getByTestId('round')).toBeVisible();
  await expect(warnings(page)).toHaveCount(0);
  await type(page, 'Rows in an epoch', '1');
  await expect(page.getByText('Rows used')).toBeVisible();
  await expect(warnings(page)).toHaveText([/RS2 is meant for at least 1% .*not 0.25%\./]);
});

test('Label counts the labels of the training rows alone', async ({ page }) => {
  const [header, ...lines] = animalsCsv(300).trimEnd().split('\n');
  const rows = lines.map((line, row) =>
    row >= 200 ? `${line},test` : `${row < 9 ? line : line.replace(/,\w+,pen/, ',,pen')},train`,
  );
  await openFiles(page, { 'animals.csv': [`${header},split`, ...rows].join('\n') });
  await button(page, 'Label').click();
  await expect(page.getByLabel('Queue method')).toHaveValue('usl');
  await expect(warnings(page)).toHaveCount(0);
  await page.getByLabel('Queue method').selectOption('entropy');
  await expect(warnings(page)).toHaveText([/20 labels a class, not 3\./]);
});
