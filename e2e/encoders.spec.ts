import { expect } from '@playwright/test';
import { bertCheckpoint } from '../worker/features/encoders/convert/checkpoints.fixture.ts';
import { test } from './hub.fixture.ts';
import { button, drop, exported, settled } from './window.fixture.ts';
import { queriesCsv } from './winnow.fixture.ts';

const tick = (page) => page.getByRole('checkbox', { name: 'Use a pretrained encoder' });
const notice = (page) => page.getByRole('status', { name: 'New features' });
const expectFeatures = (page, name) =>
  expect(page.getByText(`Features: ${name} (from text)`)).toBeVisible();
const BUILT_IN = 'built-in text features';
const MINILM = 'all-MiniLM-L6-v2 in int8';

async function confirmQueries(page, app) {
  await app.launch();
  await drop(page, { 'queries.csv': queriesCsv() });
  await expect(tick(page)).toBeChecked();
}

test('the window works on built-in features, then switches and keeps the edits', async ({
  page,
  app,
  hub,
}) => {
  await confirmQueries(page, app);
  await expect(page.getByRole('dialog')).toContainText(/Downloads 91 MB from 127.*Embedding takes/);
  expect(hub.downloads).toEqual([]);
  hub.mishap = 'stall';
  await button(page, 'Open dataset').click();
  await expectFeatures(page, BUILT_IN);
  await expect(page.getByRole('progressbar', { name: /Downloading all-MiniLM/ })).toBeVisible();

  await button(page, 'Review').click();
  await expect(page.getByTestId('row-in-full')).toHaveAttribute('data-row', /\d/);
  await page.keyboard.press('d');
  await expect(button(page, /^Undo/)).toBeEnabled();
  hub.mishap = undefined;
  hub.cutConnections();
  // In Review the next key may be meant for a row, so it waits.
  await expect(notice(page)).toContainText('New features are ready');
  await page.waitForTimeout(3500);
  await expectFeatures(page, BUILT_IN);
  await button(page, 'Select').click();
  await expectFeatures(page, MINILM);
  await settled(page);

  const { recipe } = JSON.parse(String(await exported(page, '.json')));
  expect(recipe.reading.encoder).toBe('minilm:fast');
  expect(recipe.edits).toHaveLength(1);
  await app.launch('--resume');
  await expectFeatures(page, MINILM);
});

test('unticked, nothing is downloaded, and the next launch remembers', async ({
  page,
  app,
  hub,
}) => {
  await confirmQueries(page, app);
  await tick(page).uncheck();
  await button(page, 'Open dataset').click();
  await settled(page);
  await page.context().clearCookies();
  await app.launch();
  await drop(page, { 'queries.csv': queriesCsv() });
  await expect(tick(page)).not.toBeChecked();
  expect(hub.downloads).toEqual([]);
});

test('when the hub cannot be reached, the window says so and carries on', async ({
  page,
  app,
  hub,
}) => {
  await confirmQueries(page, app);
  await hub.close();
  await button(page, 'Open dataset').click();
  await expect(notice(page)).toContainText(/cannot be reached.*carries on with the built-in/);
  await settled(page);
  await expectFeatures(page, BUILT_IN);
});

test('a project that was closed during the download asks before it goes on', async ({
  page,
  app,
  hub,
}) => {
  await confirmQueries(page, app);
  hub.mishap = 'stall';
  await button(page, 'Open dataset').click();
  await expect.poll(() => hub.downloads.at(-1)?.file).toBe('model.safetensors');
  await expect(page.getByText(/^Saved/)).toBeVisible();
  await app.launch('--resume');
  Object.assign(hub, { mishap: undefined, downloads: [] });
  await expect(notice(page)).toContainText('has not been downloaded');
  expect(hub.downloads).toEqual([]);
  await button(notice(page), 'Download').click();
  await expectFeatures(page, MINILM);
  expect(hub.downloads).toMatchObject([{ status: 206 }]);
});

test('another dataset ends the embedding of the one before', async ({ page, app, hub }) => {
  await confirmQueries(page, app);
  hub.mishap = 'stall';
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('progressbar', { name: /Downloading/ })).toBeVisible();
  await drop(page, { 'points.csv': 'p,q,label\n0.5,1.5,a\n2.5,3.25,b\n4.5,5.75,a\n1.5,0.25,b\n' });
  await button(page, 'Open dataset').click();
  await expect(page).toHaveTitle(/points/);
  await expect(page.getByText('Ready', { exact: true })).toBeVisible();
  await expect(notice(page)).toBeHidden();
});

test('any hub id can be typed in', async ({ page, app, hub }) => {
  hub.models['someone/bert'] = bertCheckpoint();
  await confirmQueries(page, app);
  await page.getByLabel('Encoder', { exact: true }).selectOption('other');
  await page.getByLabel('Model id or folder').fill(' someone/bert ');
  await button(page, 'Open dataset').click();
  await expectFeatures(page, 'someone/bert');
});

test('a launch with --encoder auto upgrades too', async ({ page, app }) => {
  await app.launch(app.write('queries.csv', queriesCsv()), '--encoder', 'auto');
  await expectFeatures(page, MINILM);
});
