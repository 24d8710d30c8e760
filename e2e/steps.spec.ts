import { expect } from '@playwright/test';
import { command, enter } from './gestures.fixture.ts';
import { addFilter, addStep, funnel, keptRows, lines, recordsIn } from './steps.fixture.ts';
import { rowsWhere, setCondition, switchMethodOff, thisStep } from './steps.fixture.ts';
import { button, dragThrough, exported, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv, indicesIn } from './winnow.fixture.ts';

const animals = recordsIn(animalsCsv(300));
const openAnimals = (page) => openFiles(page, { 'animals.csv': animalsCsv(300) });
const line = (page, row) => page.locator(`[data-row="${row}"]`);
const tabCount = async (page, name) => {
  const tab = button(page, new RegExp(`^${name} \\d`));
  return Number((await tab.textContent()).replace(/\D/g, ''));
};

test('steps are added, mistyped, reordered, switched off and removed, and the export follows', async ({
  page,
  app,
}) => {
  await openAnimals(page);
  await expect(funnel(page)).toHaveText(/^\s*Add a step/, { useInnerText: true });
  await button(page, 'Add a step').click();
  await expect(button(page, /^Leaks There is no validation or test split/)).toBeDisabled();
  await button(page, /^Filter Keeps/).click();
  await expect(lines(page).first()).toHaveText('Filter not checked');
  await setCondition(page, "pen != 'pen 0'");
  await addFilter(page, 'e9 > 0');
  await expect(lines(page)).toHaveText([/−75$/, /e9 > 0 failed$/, /–$/]);
  await expect(thisStep(page).getByRole('alert')).toContainText('no column or measure "e9"');
  await expect(button(page, 'Export')).toBeDisabled();
  await setCondition(page, 'e5 >');
  await expect(thisStep(page).getByRole('alert')).toContainText('ends before');
  await setCondition(page, 'e5 > 0');
  await enter(page, { 'Budget, in rows or percent': '50%' });

  const where = "pen != 'pen 0' and e5 > 0";
  const words = ['select', app.write('animals.csv', animalsCsv(300)), '-m', 'auto', '-b', '50%'];
  const left = rowsWhere(animals, ({ pen, e5 }) => pen !== 'pen 0' && e5 > 0);
  const half = await keptRows(page);
  expect(half).toEqual(indicesIn(app.run(...words, '--where', where).stdout));
  expect(half).toHaveLength(Math.round(left.length / 2));

  await switchMethodOff(page);
  await lines(page).nth(1).focus();
  await page.keyboard.press('Alt+ArrowUp');
  const negative = rowsWhere(animals, ({ e5 }) => e5 <= 0);
  await expect(lines(page).first()).toHaveText(`Filter: e5 > 0 −${negative.length}`);
  await expect(lines(page).first()).toBeFocused();
  await expect(line(page, negative[0])).toContainText('fails e5 > 0');
  expect(await keptRows(page)).toEqual(left);
  await lines(page).first().dragTo(lines(page).nth(1));
  await expect(lines(page).first()).toHaveText(/pen 0' −75$/);

  await page.getByLabel('Use Filter: e5 > 0').uncheck();
  expect(await keptRows(page)).toEqual(rowsWhere(animals, ({ pen }) => pen !== 'pen 0'));
  await lines(page).first().click();
  await button(page, 'Remove the step').click();
  expect(await keptRows(page)).toHaveLength(300);
  await button(page, 'Undo the removal').click();
  expect(await keptRows(page)).toHaveLength(225);
});

test('what narrows the view becomes a step that keeps or drops exactly those rows', async ({
  page,
}) => {
  const gappy = animalsCsv(300).replace(/pen 3$/gm, '');
  await openFiles(page, { 'animals.csv': gappy });
  await button(page, 'HyperCore').click();
  await settled(page);
  const scores = page.getByRole('region', { name: 'Scores' }).locator('.chart');
  const brush = () =>
    dragThrough(page, scores, [
      [0.2, 0.5],
      [0.5, 0.5],
    ]);
  const table = recordsIn(await exported(page, 'Whole table', '.csv'));
  await brush();
  const shown = (await tabCount(page, 'Kept')) + (await tabCount(page, 'Dropped'));
  await button(page, 'Keep only matches').click();
  await switchMethodOff(page);
  const brushed = await keptRows(page);
  expect(brushed).toHaveLength(shown);
  const range = brushed.map((row) => Number(table[row].score));
  const isWithin = ({ score }) => score >= Math.min(...range) && score <= Math.max(...range);
  expect(brushed).toEqual(rowsWhere(table, isWithin));

  // A fit with other parameters has scores that no step could compute again.
  await button(page, 'Remove the step').click();
  await page.getByLabel(/^Use Select/).click();
  await page.getByText('Parameters').click();
  await enter(page, { 'Training steps': '50' });
  await settled(page);
  await brush();
  await expect(button(page, 'Drop matches')).toBeDisabled();
  await button(page, 'Clear filters').click();

  // Rows with an empty cell are not shown, so dropping the rows shown has to keep them.
  await button(page, 'Filter by column').click();
  await page.getByLabel('Add a filter').selectOption('pen');
  await button(page, 'Only pen 1').click();
  await page.keyboard.press('Escape');
  await button(page.getByRole('region', { name: 'Classes', exact: true }), /^cat/).click();
  await command(page, 'drop the rows shown');
  await switchMethodOff(page);
  const stays = ({ pen, label }) => pen !== 'pen 1' || label !== 'cat';
  expect(await keptRows(page)).toEqual(rowsWhere(animals, stays));
  await page.getByLabel('Search').fill('dog');
  await button(page, 'Drop matches').click();
  expect(await keptRows(page)).toEqual(
    rowsWhere(animals, (each) => stays(each) && each.label !== 'dog'),
  );
});

test('a copy names its original, and a pin overrules the step', async ({ page }) => {
  const csv = animalsCsv(300);
  await openFiles(page, { 'animals.csv': `${csv}${csv.split('\n')[8]}\n` });
  await addStep(page, 'Duplicates');
  await thisStep(page).getByRole('slider', { name: 'Similarity' }).press('End');
  await switchMethodOff(page);
  expect(await keptRows(page)).toEqual([...animals.keys()]);
  await expect(line(page, 300)).toContainText('copy of row 7');
  await line(page, 300).click();
  const reason = page.getByRole('region', { name: 'Reason' });
  await reason.locator('.neighbour').click();
  await expect(page.getByRole('dialog', { name: 'Row 7, kept' })).toBeVisible();
  await page.keyboard.press('Escape');
  await line(page, 300).click();
  await button(reason, 'Keep it anyway').click();
  await expect(page.getByRole('dialog', { name: 'Row 300, kept' })).toBeVisible();
  await page.keyboard.press('Escape');
  expect(await keptRows(page)).toContain(300);
});

test('corrected labels are shown, counted and exported alike, at any threshold', async ({
  page,
}) => {
  await openAnimals(page);
  await addStep(page, 'Wrong labels');
  await thisStep(page).getByLabel('Action').selectOption('correct');
  await enter(page, { 'Budget, in rows or percent': '100%' });
  await expect(lines(page).first()).toHaveText(/\d+ corrected$/);
  const lenient = await page.getByTestId('step-count').textContent();
  await dragThrough(page, thisStep(page).getByRole('slider', { name: 'Confidence' }), [
    [0.02, 0.5],
    [0.85, 0.5],
  ]);
  const rows = recordsIn(await exported(page, 'The rows', '.csv'));
  const changed = rowsWhere(rows, ({ label }, row) => label !== animals[row].label);
  await expect(page.getByTestId('step-count')).toHaveText(String(changed.length));
  expect(changed.length).toBeLessThan(Number(lenient));
  const [first] = changed;
  await expect(line(page, first).locator('.table-label')).toHaveText(rows[first].label);
  await expect(line(page, first).getByLabel('corrected by a step')).toBeVisible();
  const cats = rowsWhere(rows, ({ label }) => label === 'cat').length;
  await expect(button(page, `cat ${cats} / ${cats}`)).toBeVisible();

  await line(page, first).click();
  await button(page, 'Keep its own label').click();
  await expect(page.getByRole('region', { name: 'Reason' })).toBeHidden();
  await page.keyboard.press('Escape');
  const again = recordsIn(await exported(page, 'The rows', '.csv'));
  expect(again[first].label).toBe(animals[first].label);
});

test('a limit holds in the export, and the figures describe the rows that it leaves', async ({
  page,
}) => {
  await openAnimals(page);
  await button(page, 'HyperCore').click();
  await enter(page, { 'Budget, in rows or percent': '90' });
  await page.getByText('Limits', { exact: true }).click();
  await page.getByLabel('Kind of limit').selectOption('At most');
  await page.getByLabel('Value to limit').selectOption('cat');
  for (const size of ['none', '20', '5']) await enter(page, { 'Size of the limit': size });
  await expect(page.getByRole('list', { name: 'Limits' }).getByRole('listitem')).toHaveCount(1);
  const kept = await keptRows(page);
  expect(kept).toHaveLength(90);
  expect(kept.filter((row) => animals[row].label === 'cat')).toHaveLength(5);
  await expect(button(page, /^cat 5 \//)).toBeVisible();
  const cats = rowsWhere(animals, ({ label }) => label === 'cat').length;
  await expect(page.getByTitle(`cat: ${(500 / cats).toFixed(1)}% kept`)).toBeVisible();
  expect(indicesIn(String(await exported(page, 'Dropped 210')))).toHaveLength(210);
});
