/** Each key and button of Review and Label changes the rows that it names, and no others. */
import { expect } from '@playwright/test';
import { enter } from './gestures.fixture.ts';
import { button, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const shownRow = (page) => page.getByTestId('row-in-full');
const counts = (page) => page.getByTestId('edit-counts').locator('dd');

/** The exported label and state of each row that has been edited. */
async function editedRows(page, ...choices) {
  const lines = String(await exported(page, ...choices))
    .trimEnd()
    .split(/\r?\n/);
  const [columns, ...rows] = lines.map((line) => line.split(','));
  const [label, state] = ['label', 'state'].map((name) => columns.indexOf(name));
  const edited = rows.filter((cells) => cells[state] !== 'untouched');
  return Object.fromEntries(edited.map((cells) => [cells[0], `${cells[label]} ${cells[state]}`]));
}

async function type(page, name) {
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
}

test('bulk actions spare the last copy and the dropped rows, and no keep hides a leak', async ({
  page,
}) => {
  // Rows 90 and 91 are copies of rows 0 and 1, and row 0 is also in the test split.
  const [header, ...lines] = animalsCsv(90).trimEnd().split('\n');
  const rows = [...lines, lines[0], lines[1]].map((line) => `${line},train`);
  await openFiles(page, { 'a.csv': [`${header},split`, ...rows, `${lines[0]},test`].join('\n') });
  await button(page, 'Review').click();
  await button(page, /^Duplicates \d/).click();
  await enter(page, { 'Threshold, from 0.5 to 1': '1' });
  await expect(page.getByTestId('copy-totals')).toHaveAttribute('aria-busy', 'false');

  await button(page, /^Leaks/).click();
  await button(page, 'Keep 2 rows').click();
  await expect(counts(page)).toHaveText(['0', '0', '2']);
  await button(page, /^Duplicates \d/).click();
  await expect(button(page, 'Drop 2 extra copies')).toBeVisible();
  await page.keyboard.press('Shift+D');
  await expect(counts(page)).toHaveText(['0', '2', '1']);

  await button(page, /^Edited rows/).click();
  await page.getByLabel('Relabel 1 row').fill('emu');
  await expect(page.getByText('2 dropped rows stay dropped.')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(counts(page)).toHaveText(['1', '2', '0']);
  expect(await editedRows(page)).toEqual({
    0: 'emu relabelled',
    90: expect.stringMatching(/dropped$/),
    91: expect.stringMatching(/dropped$/),
  });

  // Undo shows its row although the list on show lacks it, and an arrow leads back.
  await button(page, /^Any row/).click();
  await page.keyboard.press('ArrowDown');
  await expect(shownRow(page)).toHaveAttribute('data-row', '2');
  await page.keyboard.press('d');
  await expect(counts(page)).toHaveText(['1', '3', '0']);
  await button(page, /^Leaks/).click();
  await page.keyboard.press('Control+z');
  await expect(shownRow(page)).toHaveAttribute('data-row', '2');
  await page.keyboard.press('ArrowDown');
  await expect(shownRow(page)).toHaveAttribute('data-row', '0');
});

test('typed classes are taken as typed, and undo goes back into the batch before', async ({
  page,
}) => {
  await openFiles(page, { 'a.csv': animalsCsv(60).replace(/,[^,\n]+,[^,\n]+$/gm, '') });
  await button(page, 'Label').click();
  await shownRow(page).waitFor();
  const given = {};
  let row;
  // Their letters are also the keys that skip, drop, accept and fetch a batch.
  for (const [at, name] of ['not spam', 'spam', '10', '1', 'sad'].entries()) {
    await expect(page.getByLabel('Type a class')).toBeFocused();
    row = await shownRow(page).getAttribute('data-row');
    given[row] = `${name} relabelled`;
    await type(page, name);
    await expect(counts(page)).toHaveText([String(at + 1), '0', '0']);
  }

  const asked = page.waitForResponse(/\/queue$/);
  await button(page, 'Next batch').click();
  await (await asked).finished();
  await expect(page.getByTestId('verdict')).toContainText('The model guesses');
  await page.keyboard.press('Control+z');
  await expect(page.getByText('Not in this batch')).toBeVisible();
  await expect(shownRow(page)).toHaveAttribute('data-row', row);
  await page.keyboard.press('c');
  await type(page, 'glad');
  await expect(page.getByText(/← \d+ of 20 →/)).toBeVisible();
  await expect(counts(page)).toHaveText(['5', '0', '0']);
  expect(await editedRows(page, 'Labels')).toEqual({ ...given, [row]: 'glad relabelled' });
});

test('no key acts on a row that has not loaded, and a lost engine is not called saved', async ({
  page,
}) => {
  await openFiles(page, { 'a.csv': animalsCsv(900) });
  await button(page, 'Review').click();
  await button(page, /^Wrong labels \d/).waitFor();
  await button(page, /^Any row/).click();
  await expect(shownRow(page)).toHaveAttribute('data-row', '0');

  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(/\/rows$/, (route) => released.then(() => route.continue()));
  await page.getByRole('searchbox', { name: /Search/ }).fill('#777');
  await expect(page.getByText('Loading row 777…')).toBeVisible();
  await page.getByText('Loading row 777…').click();
  await page.keyboard.press('d');
  release();
  await expect(shownRow(page)).toHaveAttribute('data-row', '777');
  await page.keyboard.press('k');
  await expect(button(page, 'Undo: keep 1 row')).toBeVisible();
  await page.keyboard.press('Control+z');
  await expect(button(page, 'Undo')).toBeDisabled();

  // The browser logs each failed request as an error.
  page.removeAllListeners('console');
  await expect(page.getByTestId('save-state')).toHaveAttribute('aria-busy', 'false');
  await page.route(/\/api\//, (route) => route.abort());
  await page.keyboard.press('d');
  await expect(page.locator('.save-state')).toContainText('Not saving');
  // Any request that got through sooner would take the button away.
  const clicked = new Promise((resolve) => (release = resolve));
  await page.route(/\/api\//, (route) => clicked.then(() => route.continue()));
  await button(page.locator('.save-state'), 'Try again').click();
  release();
  await expect(page.getByText('Saved automatically')).toBeVisible();
  expect(await editedRows(page)).toEqual({});
});
