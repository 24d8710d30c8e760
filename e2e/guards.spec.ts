import { statfsSync, truncateSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { offlineSwitches } from '../electron/offline.ts';
import { chooseFile, downloaded, enter } from './gestures.fixture.ts';
import { fenced, startOutside } from './guards.fixture.ts';
import { button, drop, settled } from './window.fixture.ts';
import { queriesCsv, workspace } from './winnow.fixture.ts';

const test = base.extend({
  // As in the desktop app, so that a request to another host would be seen here and go nowhere.
  launchOptions: ({ launchOptions }, use) => {
    const switches = Object.entries(offlineSwitches).map(([name, value]) => `--${name}=${value}`);
    return use({ ...launchOptions, args: [...launchOptions.args, ...switches] });
  },
  async app({ page, context }, use) {
    const outside = await startOutside();
    const place = fenced(workspace(), { HF_ENDPOINT: outside.url });
    const server = await place.start('serve', '--no-open', '--threads', '1');
    const { origin } = new URL(server.url);
    const strays = [];
    context.on('request', (request) => {
      if (new URL(request.url()).origin !== origin) strays.push(request.url());
    });
    page.on('pageerror', (error) => strays.push(error.message));
    await context.exposeFunction('noteStray', (stray) => strays.push(stray));
    await context.addInitScript(() => {
      addEventListener('securitypolicyviolation', (event) => window.noteStray(event.blockedURI));
      new MutationObserver(() => {
        if (document.querySelector('[planted]')) window.noteStray('markup');
      }).observe(document, { subtree: true, childList: true, attributeFilter: ['planted'] });
    });
    await page.goto(server.url);
    await use({ ...place, outside, strays });
    await page.close();
    await server.stop();
    outside.close();
    place.remove();
  },
});

/** Would make an element from within text, an attribute in either quotes, or an SVG. */
const planted = (name) => `${name}'"><img planted src=x>`;
const cell = (text) => `"${text.replaceAll('"', '""')}"`;

function plantedCsv({ url }) {
  const [, ...lines] = queriesCsv().trim().split('\n');
  const rows = lines.map((line, row) => {
    const [id, text, intent] = line.split(',');
    const prose = `${text} <img planted src=${url}/a.png>`;
    return [planted(id), prose, planted(intent), planted(`pen${row % 2}`), `${url}/${row}.png`];
  });
  const header = ['id', planted('text'), 'label', planted('pen'), 'image'];
  return [header, ...rows].map((cells) => `${cells.map(cell).join()}\n`).join('');
}

test('on every screen markup stays text, and nothing leaves the machine', async ({ page, app }) => {
  const shows = (name, within = page.locator('body')) =>
    expect(within).toContainText(planted(name));
  const show = async (name) => {
    await button(page, name).click();
    await expect(page.getByText('Ready', { exact: true })).toBeVisible();
  };
  const measure = async (settings, title) => {
    await enter(page, settings);
    await button(page, title).click();
    await page.getByRole('table').first().waitFor();
    await button(page, title).waitFor();
  };
  const dialog = page.getByRole('dialog');

  await drop(page, { [`${planted('ragged')}.csv`]: 'a,b\n1,2\n3,4,5\n6,7\n' });
  await shows('ragged', page.getByRole('alert'));
  await drop(page, { [`${planted('file')}.csv`]: plantedCsv(app.outside) });
  for (const name of ['file', 'pen', 'card']) await shows(name, dialog);
  await page.getByRole('checkbox', { name: 'Use a pretrained encoder' }).uncheck();
  await button(page, 'Open dataset').click();
  await settled(page);
  for (const name of ['file', 'text', 'card']) await shows(name);

  await page.locator('[data-row]').first().click();
  await shows('pen', dialog);
  await page.keyboard.press('Escape');
  await button(page, 'Filter by column').click();
  await page.getByLabel('Add a filter').selectOption(planted('pen'));
  await shows('pen0');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await show('HyperCore');
  await settled(page);

  await show('Review');
  await show(/^Any row/);
  await shows('card');
  await show('Label');
  await measure({ 'Rows in a batch': '8', Batches: '1', Seeds: '1' }, 'Run the simulation');
  await show('Schedule');
  await page.getByTestId('round').getByText('epoch 1').waitFor();
  await shows('card');
  await show('Compress');
  await measure({ Seeds: '1' }, 'Compress the network');
  await show('Compare');
  await measure({ Budgets: '30%', Seeds: '1' }, 'Run the comparison');
  const report = await downloaded(page, () => button(page, /HTML/).click());

  await button(page, 'Close project').click();
  await expect(button(page, 'Open files')).toBeVisible();
  await expect(page.locator('body')).toContainText('img planted');

  await page.goto('about:blank');
  await page.setContent(String(report.bytes));
  await shows('file', page.getByRole('heading', { level: 1 }));
  await expect(page.locator('[planted], script, [src], [href]')).toHaveCount(0);

  expect(app.watched()).toEqual(expect.arrayContaining(['main.js', 'process-main.js']));
  expect([app.strays, app.attempts(), app.outside.connections]).toEqual([[], [], 0]);
});

test('markup and a request to the outside would be seen, and stopped', async ({ page, app }) => {
  const { outside, strays } = app;
  await page.evaluate((url) => {
    document.body.insertAdjacentHTML('beforeend', '<i planted></i>');
    return fetch(url).catch(() => {});
  }, outside.url);
  await expect.poll(() => strays).toEqual(expect.arrayContaining(['markup', `${outside.url}/`]));

  const byName = `http://localhost:${outside.port}/`;
  await expect(page.goto(byName)).rejects.toThrow('ERR_NAME_NOT_RESOLVED');
  expect(strays).toContain(byName);
  expect(outside.connections).toBe(0);
});

test('a file larger than the free disk is refused in words', async ({ page, app }) => {
  test.skip(process.platform === 'win32', 'The file would not be sparse.');
  const { bavail, bsize } = statfsSync(app.folder);
  truncateSync(app.write('huge.csv', ''), 2 * bavail * bsize);
  await chooseFile(page, 'Open files', app.path('huge.csv'));
  await expect(page.getByRole('alert')).toContainText('too large to copy');
});
