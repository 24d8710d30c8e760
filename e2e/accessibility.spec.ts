import { expect } from '@playwright/test';
import { check } from './accessibility.fixture.ts';
import { chooseFile, dropPaths, enter } from './gestures.fixture.ts';
import { animals, recordAnimals } from './recorded.fixture.ts';
import { addFilter, addStep, lines } from './steps.fixture.ts';
import { button, drop, openFiles, settled, test } from './window.fixture.ts';
import { queriesCsv, shapeFolder } from './winnow.fixture.ts';

async function checkDialog(page, place, opener) {
  await opener.click();
  await check(page, place);
  await page.keyboard.press('Escape');
}

async function show(page, name) {
  await button(page, name).click();
  await expect(page.getByText('Ready', { exact: true })).toBeVisible();
  for (const folded of await page.locator('details:not([open]) > summary').elementHandles())
    await folded.click();
}

/** Runs a measuring screen to its end. */
async function measure(page, settings, title) {
  await enter(page, settings);
  await button(page, title).click();
  await page.getByRole('table').waitFor();
  await button(page, title).waitFor();
  await check(page, title);
}

test.use({ viewport: { width: 1280, height: 720 } });

test('every screen and dialog passes axe, and explains its settings', async ({ page }) => {
  await check(page, 'Start');
  await checkDialog(page, 'Palette', button(page, 'Commands'));
  await drop(page, { 'queries.csv': queriesCsv() });
  await page.getByText('Read differently').click();
  await check(page, 'Confirmation');
  await button(page, 'Open dataset').click();
  await settled(page);
  await button(page, 'Save this run').click();
  await check(page, 'Auto');
  await checkDialog(page, 'Export', button(page, 'Export'));
  await button(page, 'Filter by column').click();
  await page.getByLabel('Add a filter').selectOption({ index: 1 });
  await check(page, 'Filters');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  for (const method of ['HyperCore', 'BWS']) {
    await show(page, method);
    await settled(page);
    await check(page, method);
  }
  await page.getByLabel('Other methods').selectOption('tokentune');
  await settled(page);
  await checkDialog(page, 'Endpoint', button(page, 'Endpoint…'));
  await checkDialog(page, 'Language model', button(page, 'Other model…'));
  await checkDialog(page, 'Tokens', page.locator('[data-row]').first());

  await show(page, 'Compare');
  await check(page, 'Invitation');
  await page.getByLabel('Stress test').check();
  await measure(page, { Budgets: '30%', Seeds: '1' }, 'Run the comparison');
  await show(page, 'Overlap');
  await check(page, 'Overlap');

  await show(page, 'Label');
  await measure(page, { 'Rows in a batch': '8', Batches: '2', Seeds: '1' }, 'Run the simulation');

  await show(page, 'Schedule');
  await page.getByTestId('round').getByText('epoch 1').waitFor();
  await check(page, 'Schedule');
  await checkDialog(page, 'Schedule export', button(page, 'Export'));
  await show(page, 'Measure');
  await measure(page, { Epochs: '2', Seeds: '1' }, 'Train and compare');

  await show(page, 'Compress');
  await measure(page, { Seeds: '1' }, 'Compress the network');
  await checkDialog(page, 'Model export', button(page, 'Export'));
  await show(page, 'From a file');
  await show(page, 'Layers');
  await check(page, 'Layers');
});

test('so do the steps', async ({ page }) => {
  await openFiles(page, { 'queries.csv': queriesCsv() });
  await checkDialog(page, 'Kinds of step', button(page, 'Add a step'));
  await addStep(page, 'Benchmark leaks');
  await settled(page);
  await check(page, 'A step with sliders');
  await addFilter(page, "intent != 'card' and");
  await page.getByRole('alert').waitFor();
  await check(page, 'A step that has failed');
  await page.getByLabel(/^Use Filter/).uncheck();
  await addFilter(page, "intent != 'card'");
  await lines(page).nth(2).getByText('−30').waitFor();
  await settled(page);
  await checkDialog(page, 'A dropped row', page.locator('[data-row]').first());
});

test('so does a recorded run', async ({ page, app }) => {
  await dropPaths(page, recordAnimals(app.path('run'), { embeddings: (row) => [row, 1] }));
  await openFiles(page, { 'animals.csv': animals });
  await button(page, 'Ambiguous').waitFor();
  await button(page, 'Review').click();
  await page.getByTestId('row-curve').getByRole('img').waitFor();
  await check(page, 'Training dynamics');
});

test('so do the screens that edit, with pictures and without labels', async ({ page, app }) => {
  for (const [name, content] of Object.entries(await shapeFolder())) app.write(name, content);
  await chooseFile(page, 'Open a folder', app.path('shapes'));
  await button(page, 'Open dataset').click();
  await settled(page);
  await checkDialog(page, 'Row', page.locator('.tile').first());
  await show(page, 'Review');
  await show(page, /^Any row/);
  await page.getByTestId('row-in-full').waitFor();
  await page.keyboard.press('d');
  await page.getByText(/^Stale/).waitFor();
  await check(page, 'Review');
  await checkDialog(page, 'Label export', button(page, 'Export'));
  await page.keyboard.press('?');
  await check(page, 'Shortcuts');
  await page.keyboard.press('Escape');

  await openFiles(page, { 'queries.csv': queriesCsv().replace(/,\w+$/gm, '') });
  await show(page, 'Label');
  await page.getByTestId('verdict').waitFor();
  await page.keyboard.type('ccard\n');
  await button(page, /^1 card/).waitFor();
  await drop(page, { 'ragged.csv': 'a,b\n1,2\n3,4,5\n6,7\n' });
  await page.getByRole('alert').waitFor();
  await check(page, 'Label, under an error');
});
