import { expect } from '@playwright/test';
import { chooseFile } from './gestures.fixture.ts';
import { button, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const names = ['cat', 'dog', 'fox'];
const unlabelledCsv = () => animalsCsv(300).replace(/,[^,\n]+,[^,\n]+$/gm, '');

test('an unlabelled dataset is labelled by keyboard, by file and by the model', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'animals.csv': unlabelledCsv() });
  await button(page, 'Label').click();
  const shown = page.getByTestId('row-in-full');
  const labelled = page.getByTestId('edit-counts').locator('dd').first();

  await expect(page.getByLabel('Type a class')).toBeFocused();
  await page.keyboard.press('Escape');

  // A class is typed the first time, and has a digit from then on.
  const [made, answered] = [[], []];
  for (let count = 1; count <= 20; count++) {
    await expect(shown).toHaveAttribute('data-row', /\d/);
    await expect(shown).not.toHaveAttribute('data-row', String(answered.at(-1)));
    const row = Number(await shown.getAttribute('data-row'));
    const name = names[row % 3];
    const keys = made.includes(name) ? [String(made.indexOf(name) + 1)] : ['c', ...name, 'Enter'];
    for (const key of keys) await page.keyboard.press(key);
    if (!made.includes(name)) made.push(name);
    answered.push(row);
    await expect(labelled).toHaveText(String(count));
  }
  expect(new Set(answered).size).toBe(20);

  // The last answer brings a batch from the refitted proxy.
  await expect(page.getByTestId('verdict')).toContainText('The model guesses');
  await expect(button(page, /^Learning curve \d/)).toBeVisible();
  await expect(shown).toBeVisible();
  await page.keyboard.press('a');
  await expect(labelled).toHaveText('21');
  await page.keyboard.press('Control+z');
  await expect(labelled).toHaveText('20');

  const [header, ...asked] = String(await exported(page, 'Batch'))
    .trimEnd()
    .split(/\r?\n/);
  const rows = asked.map((line) => parseInt(line));
  expect(header).toMatch(/^index,.*label$/);
  expect(rows.filter((row) => answered.includes(row))).toEqual([]);
  const filled = asked.map((line, at) => line + names[rows[at] % 3]);
  await chooseFile(
    page,
    'Import labels…',
    app.write('answers.csv', [header, ...filled].join('\n')),
  );
  await expect(labelled).toHaveText('40');

  await button(page, 'Propose labels for the rest').click();
  await expect(page.getByText(/^model, /).first()).toBeVisible();
  await expect(labelled).toHaveText('40');
  const table = String(await exported(page, 'With pseudo-labels'))
    .trimEnd()
    .split(/\r?\n/);
  const [columns, ...cells] = table.map((line) => line.split(','));
  const [own, proposed] = ['label', 'pseudo_label'].map((name) =>
    cells
      .filter((row) => row[columns.indexOf(name)])
      .map((row) => [row[0], row[columns.indexOf(name)]]),
  );
  expect(own).toHaveLength(40);
  expect(proposed.filter(([row]) => own.some(([other]) => other === row))).toEqual([]);
  expect(proposed.filter(([row, name]) => name === names[row % 3]).length).toBeGreaterThan(150);

  // They outlast a reload, and a further label does not change what is exported of them.
  await chooseFile(
    page,
    'Import labels…',
    app.write('more.csv', `index,label\n${proposed[0][0]},wolf\n`),
  );
  await expect(labelled).toHaveText('41');
  await expect(page.getByTestId('save-state')).toHaveAttribute('aria-busy', 'false');
  await page.reload();
  await button(page, 'Pseudo-labels').click();
  await expect(page.getByText(/^Stale.*proposal/)).toBeVisible();
  const proposalsIn = (lines) => lines.map((line) => line.split(',').slice(-2).join());
  const again = String(await exported(page, 'With pseudo-labels')).trimEnd();
  expect(proposalsIn(again.split(/\r?\n/))).toEqual(proposalsIn(table));
});

test('a labelled dataset simulates each method beside random', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await button(page, 'Label').click();
  for (const [name, value] of Object.entries({ 'Rows in a batch': '8', Batches: '3', Seeds: '2' }))
    await page.getByRole('textbox', { name }).fill(value);
  await button(page, 'Run the simulation').click();
  const ranking = page.getByRole('table', { name: 'Ranking' });
  await expect(ranking.getByRole('row', { name: /noise of random|random by/ })).toHaveCount(3);
  await expect(ranking.getByRole('row', { name: /^Random/ })).toContainText('±');

  await button(page, 'Label rows').click();
  await expect(button(page, 'Propose labels for the rest')).toBeDisabled();
});
