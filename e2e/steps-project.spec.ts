import { readdirSync, rmSync } from 'node:fs';
import { expect } from '@playwright/test';
import { chooseFile, enter } from './gestures.fixture.ts';
import { addFilter, addStep, funnel, keptRows, lines, recordsIn } from './steps.fixture.ts';
import { rowsWhere, saved, switchMethodOff, thisStep } from './steps.fixture.ts';
import { button, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv, queriesCsv } from './winnow.fixture.ts';

const QUESTION =
  'a farmer sells <b>sixteen</b> eggs at the market each day and bakes four muffins for her friends';
const queries = `${queriesCsv()}leak,please answer ${QUESTION},card\n`;
const benchmark = ['which river runs through the middle of the oldest city in the north', QUESTION]
  .map((question) => `${JSON.stringify({ question })}\n`)
  .join('');

/** Goes on in another launch, which has none of the first one's uploads. */
async function restart(page, app, act) {
  await saved(page);
  await page.goto('about:blank');
  await app.server.stop();
  const next = await app.start('serve', '--resume', '--no-open');
  try {
    await page.goto(next.url);
    await act();
    await page.goto('about:blank');
  } finally {
    await next.stop();
  }
}

test('a benchmark, a budget in tokens and a limit outlast a restart, and not the dataset', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'queries.csv': queries });
  await addStep(page, 'Benchmark leaks');
  await expect(lines(page).first()).toHaveText(/not checked$/);
  await expect(button(page, 'This step –')).toBeVisible();
  await chooseFile(page, 'Choose a file…', app.write('benchmark.jsonl', benchmark));
  await expect(lines(page).first()).toHaveText(/benchmark.jsonl −1$/);
  rmSync(app.path('benchmark.jsonl'));
  await page.locator('[data-row="90"]').click();
  await expect(page.getByRole('dialog').locator('mark')).toHaveText([/<b>sixteen/, /<b>sixteen/]);
  await page.keyboard.press('Escape');
  await switchMethodOff(page);
  const cleaned = await keptRows(page);
  expect(cleaned).toHaveLength(90);

  await page.getByLabel(/^Use Select/).check();
  await enter(page, { 'Budget, in rows or percent': '210 tokens' });
  await page.getByText('Limits and tokenizer').click();
  await page.getByLabel('Kind of limit').selectOption('Balance');
  await page.getByLabel('Column to limit').selectOption('intent');
  await button(page, 'Add the limit').click();
  // Every row that is left has seven words.
  const kept = await keptRows(page);
  expect([0, 1, 2].map((at) => kept.filter((row) => row % 3 === at).length)).toEqual([10, 10, 10]);
  await expect(page.getByTestId('kept-tokens')).toContainText('210 tokens');

  await restart(page, app, async () => {
    await settled(page);
    expect(await keptRows(page)).toEqual(kept);
    await button(page, /^Cleaned rows/).click();
    expect(await keptRows(page)).toEqual(cleaned);
    await button(page, /^Auto at 210 tokens/).click();
    expect(await keptRows(page)).toEqual(kept);

    // A file that has gone fails its own step, and not the one before it.
    await addFilter(page, 'words > 1');
    await expect(lines(page).nth(1)).toHaveText(/ 0$/);
    for (const name of readdirSync(app.path('winnow-data'), { recursive: true }))
      if (name.endsWith('benchmark.jsonl')) rmSync(app.path(`winnow-data/${name}`));
    await button(page, 'Move the step up').click();
    await expect(lines(page)).toHaveText([/ 0$/, /failed$/, /–$/]);
    await expect(funnel(page)).toContainText('benchmark.jsonl');

    await openFiles(page, { 'animals.csv': animalsCsv(300) });
    await expect(lines(page)).toHaveCount(0);
    await expect(page.getByRole('list', { name: 'Limits' })).toBeHidden();
    expect((await keptRows(page)).length).toBeGreaterThan(200);
  });
});

test('steps are offered again with their data, and run on new data of that name', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(120) });
  await addFilter(page, "pen != 'pen 0'");
  await switchMethodOff(page);
  await saved(page);
  await openFiles(page, { 'animals.csv': animalsCsv(120) });
  await expect(page.getByLabel('Earlier work')).toContainText('1 step');

  await openFiles(page, { 'animals.csv': animalsCsv(200) });
  await button(page, 'Carry that work over').click();
  await expect(lines(page).first()).toHaveText(/−50$/);
  const records = recordsIn(animalsCsv(200));
  expect(await keptRows(page)).toEqual(rowsWhere(records, ({ pen }) => pen !== 'pen 0'));

  // A step that no longer fits says so, and can be switched off.
  await openFiles(page, { 'animals.csv': animalsCsv(200).replace(',pen\n', ',cage\n') });
  await button(page, 'Carry that work over').click();
  await expect(funnel(page)).toContainText('there is no column or measure "pen"');
  await lines(page).first().click();
  await expect(thisStep(page).getByRole('textbox')).toHaveValue("pen != 'pen 0'");
  await page.getByLabel(/^Use Filter/).uncheck();
  expect(await keptRows(page)).toHaveLength(200);
});
