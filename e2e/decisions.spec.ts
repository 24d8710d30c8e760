import { expect } from '@playwright/test';
import { chooseFile, circleLeftHalf } from './gestures.fixture.ts';
import { button, exported, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

/** The edited lines of the exported labels, as index, label and state. */
async function editsOf(page) {
  const lines = String(await exported(page))
    .trimEnd()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));
  return lines
    .filter((cells) => cells[3] !== 'source' || cells[4] !== 'untouched')
    .map(([row, label, , , state]) => `${row} ${label} ${state}`);
}

test('an import asks before it undoes a decision, and the work follows into a grown upload', async ({
  page,
  app,
}) => {
  const bringIn = (text) => chooseFile(page, 'Import labels…', app.write('answers.csv', text));
  await openFiles(page, { 'animals.csv': animalsCsv(90) });
  await button(page, 'Review').click();
  await bringIn('index,label,original_label,state\n1,wolf,dog,relabelled\n2,fox,fox,dropped\n');
  await expect(page.getByText(/^Imported: label 1 row, drop 1 row/)).toBeVisible();
  await bringIn('index,label\n1,cat\n2,cat\n4,cat\n');
  await expect(page.getByRole('dialog')).toContainText(
    'bring back 1 dropped row and replace 1 label',
  );
  await button(page, 'Keep my decisions').click();
  await expect(page.getByText(/^Imported: label 1 row\./)).toBeVisible();
  expect(await editsOf(page)).toEqual(['1 wolf relabelled', '2 fox dropped', '4 cat relabelled']);

  // Row 4 goes, ten rows come, and the order is turned round.
  const [head, ...lines] = animalsCsv(100).trimEnd().split('\n');
  await openFiles(page, { 'animals.csv': [head, ...lines.toSpliced(4, 1).reverse()].join('\n') });
  await button(page, 'Carry that work over').click();
  const notice = page.getByRole('complementary', { name: 'Changed data' });
  await expect(notice).toContainText(/10 rows are new, 1 row is gone.* on 1 row are kept aside/);
  await button(notice, 'Review 10 new rows').click();
  await expect(page.getByTestId('row-in-full')).toHaveAttribute('data-row', /^\d$/);
  expect(await editsOf(page)).toEqual(['96 fox dropped', '97 wolf relabelled']);

  await button(page, 'Rename or merge a class…').click();
  await page.getByRole('combobox', { name: 'Class' }).selectOption('wolf');
  await page.getByRole('combobox', { name: 'New name' }).fill('cat');
  await button(page, 'Merge').click();
  await expect(page.getByText('3 classes')).toBeVisible();
  expect(await editsOf(page)).toEqual(['96 fox dropped', '97 cat relabelled']);
});

test('pins are marked, listed and undone', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(90) });
  const before = await keptCount(page);
  await button(page, 'Lasso (or hold Shift)').click();
  await circleLeftHalf(page);
  await button(page, 'Pin out').click();
  await button(page, 'List').click();
  await expect(button(page, /^Pinned \d+/)).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('img', { name: 'pinned out' }).first()).toBeVisible();
  await expect.poll(() => keptCount(page)).toBeLessThan(before);
  await button(page, /^Undo: pin out/).click();
  await settled(page);
  await expect.poll(() => keptCount(page)).toBe(before);
});
