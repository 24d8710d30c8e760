import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import { downloaded, enter } from './gestures.fixture.ts';
import { button, exported, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const rankingOf = (page) => page.getByRole('table', { name: 'Ranking' });

async function compare(page, settings) {
  await button(page, 'Compare').click();
  for (const box of await page.locator('.method-choices input:enabled').all()) await box.uncheck();
  await page.getByRole('checkbox', { name: 'k-center' }).check();
  await enter(page, settings);
  await button(page, 'Run the comparison').click();
  await expect(rankingOf(page)).toContainText('All rows');
}

test('a stopped comparison says so, keeps the one before, and reports what is on screen', async ({
  page,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await compare(page, { Budgets: '10%', Seeds: '1' });
  await expect(rankingOf(page)).toContainText('one seed cannot tell');
  await compare(page, { Budgets: '20%', Seeds: '100' });
  await expect(rankingOf(page)).toContainText('±');
  await expect(page.getByText(/is unfinished/)).toBeHidden();
  await button(page, 'Stop').click();
  const notice = page.getByText(/is unfinished. Only the \d+ of 100 seeds/);
  const [seeds] = /\d+/.exec(await notice.textContent());
  await expect(page.getByText(`standard error over ${seeds} seeds`)).toBeVisible();

  await button(page, 'Worst class').click();
  await enter(page, { 'Points below all rows': '42' });
  const html = String((await downloaded(page, () => button(page, 'HTML report').click())).bytes);
  for (const words of [
    'by worst class',
    'within 42 points',
    `Only the ${seeds} of 100`,
    'Rows in common',
  ])
    expect(html).toContain(words);

  await button(page, /1 budget$/).click();
  await expect(rankingOf(page)).toContainText('one seed cannot tell');
  await expect(notice).toBeHidden();
});

test('Use goes back to the seed that was measured', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await compare(page, { Budgets: '10%', Seeds: '1' });
  await button(page, 'Select').click();
  await page.getByText('Parameters', { exact: false }).first().click();
  await enter(page, { Seed: '5' });
  await settled(page);
  expect(JSON.parse(await exported(page, '.json')).recipe.seed).toBe(5);
  await button(page, 'Compare').click();
  await button(page, 'Use Random').click();
  await settled(page);
  expect(JSON.parse(await exported(page, '.json')).recipe).toMatchObject({
    method: 'random',
    budget: '10%',
    seed: 0,
  });
});

test('each of two tabs exports the network that it shows', async ({ page, app }) => {
  const compress = async (tab, weights) => {
    await button(tab, 'Compress').click();
    await tab.getByRole('radio', { name: /Magnitude/ }).check();
    await enter(tab, { 'Weights to keep': weights, Seeds: '1' });
    await button(tab, 'Compress the network').click();
    await expect(tab.getByRole('region', { name: 'Result' })).toContainText(`keeps ${weights} of`);
  };
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  const other = await page.context().newPage();
  await other.goto(app.url);
  await settled(other);
  await compress(page, '300');
  await compress(other, '900');
  expect(String(await exported(page))).toContain('\\"kept\\":300');
  expect(String(await exported(other))).toContain('\\"kept\\":900');
});

test("a released project's comparison, simulation and race are shown, and stay so", async ({
  page,
  app,
}) => {
  cpSync(fileURLToPath(new URL('projects/version-1', import.meta.url)), app.folder, {
    recursive: true,
  });
  const { view } = JSON.parse(readFileSync(app.path('animals.winnow'), 'utf8'));
  const accuracy = 100 * view.simulation.simulation.rounds.at(-1).accuracy;
  const { title, points } = view.race.run.race.laps.at(-1);
  for (let launch = 0; launch < 2; launch++) {
    const server = await app.start('serve', 'animals.winnow', '--no-open');
    await page.goto(server.url);
    await button(page, 'Compare').click();
    await expect(rankingOf(page)).toContainText('EL2N');
    await button(page, 'Label').click();
    await button(page, 'Simulate').click();
    await expect(rankingOf(page).getByRole('row', { name: /^Margin/ })).toContainText(
      accuracy.toFixed(1),
    );
    await expect(button(page, /^Delete the simulation/)).toHaveCount(1);
    await button(page, 'Schedule').click();
    await button(page, 'Measure').click();
    await expect(rankingOf(page).getByRole('row', { name: title })).toContainText(
      points.at(-1).value.toFixed(1),
    );
    await expect(page.getByText(/is unfinished|^Stale/)).toBeHidden();
    await expect(page.getByTestId('save-state')).toHaveAttribute('aria-busy', 'false');
    await page.goto('about:blank');
    await server.stop();
  }
});
