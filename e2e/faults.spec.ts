import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import { enter } from './gestures.fixture.ts';
import { clientOf } from './served.fixture.ts';
import { button, exported, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const MEGABYTE = 2 ** 20;

test.skip(process.platform === 'win32', 'They send signals.');

test('a worker killed mid-job is reported, and the app carries on with the edits', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await button(page, 'Review').click();
  await expect(page.getByTestId('row-in-full')).toBeVisible();
  await page.keyboard.press('d');
  await expect(page.getByTestId('edit-counts').locator('dd')).toHaveText(['0', '1', '0']);
  await button(page, 'Compare').click();
  await enter(page, { Seeds: '100' });
  await button(page, 'Run the comparison').click();
  await page.getByRole('table').waitFor();

  process.kill(clientOf(app.server).workers()[0], 'SIGKILL');
  await expect(page.getByRole('alert')).toContainText('The engine stopped unexpectedly');
  await button(page, 'Select').click();
  await page.getByLabel('Other methods').selectOption('random');
  await enter(page, { 'Budget, in rows or percent': '100%' });
  await expect.poll(() => keptCount(page)).toBe(299);
});

test('a damaged cache changes no result', async ({ page, app }) => {
  const selected = async () => {
    await openFiles(page, { 'animals.csv': animalsCsv(300) });
    const indices = String(await exported(page));
    await button(page, 'Close project').click();
    return indices;
  };
  const first = await selected();
  const entries = readdirSync(app.path('cache')).filter((name) => /^[\da-f]{64}$/.test(name));
  expect(entries.length).toBeGreaterThan(2);
  const harms = [
    (bytes) => bytes.map((byte, at) => (at > bytes.length / 2 ? byte ^ 1 : byte)),
    (bytes) => bytes.subarray(0, bytes.length >> 1),
    () => '',
  ];
  for (const [at, name] of entries.entries()) {
    const path = app.path(`cache/${name}`);
    writeFileSync(path, harms[at % harms.length](readFileSync(path)));
  }
  expect(await selected()).toBe(first);
});

test.describe('with memory watched', () => {
  const watcher = fileURLToPath(new URL('faults-memory.fixture.cjs', import.meta.url));
  test.use({ variables: { NODE_OPTIONS: `--require ${JSON.stringify(watcher)}` } });

  /** What the page, the server and the worker hold once their garbage is collected. */
  async function holdings(devTools, app) {
    const heldBy = async (pid) => {
      const file = app.path(`memory-${pid}.json`);
      const read = () => JSON.parse(readFileSync(file, 'utf8'));
      rmSync(file, { force: true });
      process.kill(pid, 'SIGUSR2');
      await expect(read).toPass();
      return read();
    };
    await devTools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await devTools.send('Runtime.getHeapUsage');
    const { nodes, jsEventListeners } = await devTools.send('Memory.getDOMCounters');
    const server = await heldBy(app.server.child.pid);
    const worker = await heldBy(clientOf(app.server).workers()[0]);
    return {
      nodes,
      jsEventListeners,
      page: (usedSize + backingStorageSize) / MEGABYTE,
      server: (server.heapUsed + server.arrayBuffers) / MEGABYTE,
      worker: (worker.heapUsed + worker.arrayBuffers) / MEGABYTE,
      workerInAll: worker.rss / MEGABYTE,
    };
  }

  test('200 switches of method leave nothing behind', async ({ page, app, context }) => {
    test.slow();
    await openFiles(page, { 'animals.csv': animalsCsv(2000) });
    // More than the worker keeps fitted, so that each switch makes one fit and lets one go.
    const methods = 'Auto HyperCore BWS random kmeans herding kcenter moderate ccs el2n'.split(' ');
    async function switchTimes(count) {
      for (let at = 0; at < count; at++) {
        const method = methods[at % methods.length];
        const answer = page.waitForResponse(/\/select$/);
        if (/^[A-Z]/.test(method)) await button(page, method).dispatchEvent('click');
        else await page.getByLabel('Other methods').selectOption(method);
        await (await answer).finished();
      }
      await settled(page);
    }

    const devTools = await context.newCDPSession(page);
    await switchTimes(20);
    const before = await holdings(devTools, app);
    await switchTimes(200);
    const after = await holdings(devTools, app);
    const slack = {
      nodes: 50,
      jsEventListeners: 20,
      page: 3,
      server: 2,
      worker: 2,
      workerInAll: 60,
    };
    for (const [part, most] of Object.entries(slack))
      expect.soft(after[part] - before[part], part).toBeLessThan(most);
  });
});

test('a fault in drawing one panel leaves the others, and can be tried again', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(150) });
  // React reports what a boundary has caught.
  page.removeAllListeners('console');
  await page.evaluate(() => {
    const { toFixed } = Number.prototype;
    Number.prototype.toFixed = () => {
      throw new Error('out of digits');
    };
    window.mend = () => (Number.prototype.toFixed = toFixed);
  });
  await page.getByPlaceholder('600 or 5%').fill('40');
  await page.keyboard.press('Enter');
  const settings = page.getByRole('complementary', { name: 'Settings' });
  await expect(settings.getByRole('alert')).toContainText('out of digits');
  await expect(button(page, 'Review')).toBeVisible();
  await page.evaluate(() => window.mend());
  await button(settings, 'Try again').click();
  await expect(page.getByTestId('kept-count')).toHaveText('40');
});
