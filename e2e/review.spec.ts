import { expect } from '@playwright/test';
import { circleLeftHalf, enter } from './gestures.fixture.ts';
import { button, exported, keptCount, openFiles, test } from './window.fixture.ts';
import { animalsCsv, indicesIn } from './winnow.fixture.ts';

const shownRow = (page) => page.getByTestId('row-in-full');
const counts = (page) => page.getByTestId('edit-counts').locator('dd');

/** Presses the key, and gives the row that it acted on once the next one shows. */
async function decide(page, ...keys) {
  await expect(shownRow(page)).toHaveAttribute('data-row', /\d/);
  const row = await shownRow(page).getAttribute('data-row');
  for (const key of keys) await page.keyboard.press(key);
  await expect(shownRow(page)).not.toHaveAttribute('data-row', row);
  return Number(row);
}

test('labels are reviewed by keyboard, undone, honoured by selections and exported', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await button(page, 'Review').click();
  await expect(page.getByRole('region', { name: 'Label noise' })).toContainText(
    /\d% wrong, by estimate/,
  );

  const accepted = await decide(page, 'a');
  const kept = await decide(page, 'k');
  const dropped = await decide(page, 'd');
  const renamed = await decide(page, 'r', ...'wolf', 'Enter');
  await expect(counts(page)).toHaveText(['2', '1', '1']);
  await expect(page.getByText(/Stale.*check/)).toBeVisible();

  await page.keyboard.press('Control+z');
  await expect(counts(page)).toHaveText(['1', '1', '1']);
  await expect(shownRow(page)).toHaveAttribute('data-row', String(renamed));
  await page.keyboard.press('Control+Shift+z');
  await expect(counts(page)).toHaveText(['2', '1', '1']);

  const labels = await exported(page);
  const lines = String(labels).split(/\r?\n/);
  expect(lines[accepted + 1]).toMatch(`${accepted},${['cat', 'dog', 'fox'][accepted % 3]},`);
  expect(lines[accepted + 1]).toMatch(/suggestion,relabelled,\w+$/);
  expect(lines[kept + 1]).toMatch(/source,kept,\w+$/);
  expect(lines[dropped + 1]).toMatch(/dropped,\w+$/);
  expect(lines[renamed + 1]).toMatch(/,wolf,\w+,curator,relabelled,\w+$/);

  await button(page, 'Select').click();
  await page
    .getByText(/Stale.*selection/)
    .getByRole('button')
    .click();
  await expect(page.getByText(/Stale/)).toBeHidden();
  await page.getByLabel('Other methods').selectOption('random');
  await enter(page, { 'Budget, in rows or percent': '100%' });
  await expect.poll(() => keptCount(page)).toBe(899);
  const chosen = String(await exported(page));
  expect(indicesIn(chosen)).not.toContain(dropped);
  app.write('animals.csv', animalsCsv());
  app.write('labels.csv', labels);
  const words = ['animals.csv', '--edits', 'labels.csv', '-m', 'random', '-b', '100%'];
  expect(app.run('select', ...words).stdout).toBe(chosen);

  // The edits and their history outlive the page, and a change of columns.
  await page.reload();
  await button(page, 'Columns').click();
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await button(page, 'Review').click();
  await expect(counts(page)).toHaveText(['2', '1', '1']);
  await button(page, 'Undo: label 1 row').click();
  await expect(counts(page)).toHaveText(['1', '1', '1']);
});

test('copies, searches, filters and a lasso are acted on in bulk', async ({ page }) => {
  const lines = animalsCsv(300).trimEnd().split('\n');
  const copies = [lines[1], lines[1], lines[2].replace(/cat|dog|fox/, 'emu')];
  await openFiles(page, { 'animals.csv': [...lines, ...copies].join('\n') });
  await button(page, 'Review').click();
  const listed = page.getByTestId('bulk-count').locator('strong');

  await expect(page.getByRole('region', { name: 'Label noise' })).toBeVisible();
  const flagged = await listed.textContent();
  await page.keyboard.press('Shift+A');
  await expect(counts(page)).toHaveText([flagged, '0', '0']);
  await page.keyboard.press('Control+z');
  await expect(counts(page)).toHaveText(['0', '0', '0']);

  await button(page, /^Duplicates \d/).click();
  await expect(page.getByText('whose labels conflict')).toBeVisible();
  await decide(page, 'a');
  await expect(button(page, 'Accept')).toBeEnabled();
  await page.keyboard.press('a');
  await expect(counts(page)).toHaveText(['0', '3', '0']);
  expect(String(await exported(page, 'Findings'))).toMatch(/^301,duplicate,1(\.0+)?,0\r?$/m);

  await button(page, /^Any row/).click();
  await page.keyboard.press('/');
  await page.keyboard.type('EMU');
  await expect(listed).toHaveText('1');
  await button(page, 'Clear filters').click();

  await button(page, 'Filter by column').click();
  await page.getByLabel('Add a filter').selectOption({ label: 'pen' });
  await button(page, 'Only pen 3').click();
  await expect(listed).toHaveText('75');
  await page.keyboard.press('Escape');
  await button(page, 'Select').click();
  await expect(page.getByRole('region', { name: 'Classes' })).toContainText('filtered');
  await button(page, 'Clear filters').click();

  await button(page, 'Review').click();
  await page.keyboard.down('Shift');
  await circleLeftHalf(page);
  await page.keyboard.up('Shift');
  const lassoed = Number(await listed.textContent());
  expect(lassoed).toBeGreaterThan(20);
  expect(lassoed).toBeLessThan(280);
  const relabel = page.getByLabel(/^Relabel \d+ rows/);
  const offered = await relabel.getAttribute('aria-label');
  await relabel.fill('west');
  await page.keyboard.press('Enter');
  await expect(counts(page)).toHaveText([offered.match(/\d+/)[0], '3', '0']);
  await page.keyboard.press('Control+z');
  await expect(counts(page)).toHaveText(['0', '3', '0']);
});
