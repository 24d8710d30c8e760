import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { clientOf } from './served.fixture.ts';
import { button, drop, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv, indicesIn } from './winnow.fixture.ts';

test('the label can be changed before opening, or taken away afterwards', async ({ page }) => {
  await drop(page, { 'animals.csv': animalsCsv() });
  await page.getByLabel('Label', { exact: true }).selectOption('pen');
  await expect(page.getByRole('dialog')).toContainText('4 classes: pen 0');
  await button(page, 'Open dataset').click();
  await expect(page.locator('.header')).toContainText('900 rows · 4 classes');

  await button(page, 'Columns').click();
  await page.getByLabel('Label', { exact: true }).selectOption('');
  await expect(page.getByRole('dialog')).toContainText('Most methods need one');
  await button(page, 'Open dataset').click();
  await expect(button(page, 'HyperCore')).toBeDisabled();
  await expect(page.getByText(/Each needs labels/)).toBeVisible();
  expect(await keptCount(page)).toBeGreaterThan(0);
});

test('the task is guessed from the label, and can be changed', async ({ page }) => {
  const rows = Array.from({ length: 60 }, (_, row) =>
    [(row * 7) % 13.5, row & 1, (row >> 1) & 1, 1 + (row % 5), 300 + row * row].join(),
  );
  await drop(page, { 'flats.csv': `size,lift,garden,stars,price\n${rows.join('\n')}\n` });
  const [dialog, task] = [page.getByRole('dialog'), page.getByLabel('Task', { exact: true })];
  await button(dialog, 'Predict price').click();
  await expect(dialog).toContainText('numbers from 300 to 3,781');
  await expect(task).toHaveValue('regression');

  await dialog.getByLabel('Role of lift').selectOption('label');
  await expect(task).toHaveValue('classification');
  await dialog.getByLabel('Role of garden').selectOption('label');
  await expect(dialog).toContainText('2 labels: lift, garden');
  await expect(task.locator('option')).toHaveText(['Several labels']);

  await dialog.getByLabel('Label', { exact: true }).selectOption('stars');
  await expect(dialog).toContainText('5 classes');
  await task.selectOption('regression');
  await expect(dialog).toContainText('numbers from 1 to 5');
  await button(page, 'Open dataset').click();
  await settled(page);
  await page.reload();
  await button(page, 'Columns').click();
  await expect(task).toHaveValue('regression');
});

test('a bad file gets one message, and the open dataset stays', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await drop(page, { 'ragged.csv': 'a,b,label\n1,2,x\n3,4,y,5\n6,7,x\n' });
  await expect(page.getByRole('alert')).toContainText('ragged.csv, line 3');
  await expect(page.getByRole('heading', { name: 'animals.csv' })).toBeVisible();
  await page.getByLabel('Other methods').selectOption('random');
  await expect.poll(() => keptCount(page)).toBe(90);
});

for (const way of ['uploads', 'paths']) {
  test(`a draft of ${way} keeps its choices through a wrong file and a right one`, async ({
    page,
    app,
  }) => {
    const add = (name, content) => {
      app.write(name, content);
      return drop(page, { [name]: content });
    };
    if (way === 'paths') {
      await page.addInitScript((folder) => {
        window.winnowShell = { pathOf: ({ name }) => `${folder}/${name}`, onMenuCommand() {} };
      }, app.path('.'));
      await page.reload();
    }
    const dialog = page.getByRole('dialog');
    await add('a.csv', animalsCsv(60));
    await dialog.getByLabel('Label', { exact: true }).selectOption('pen');
    await expect(dialog).toContainText('4 classes: pen 0');

    // The browser logs the refusal as an error.
    page.removeAllListeners('console');
    await add('ragged.csv', 'a,b,label\n1,2,x\n3,4,y,5\n6,7,x\n');
    await expect(dialog.getByRole('alert')).toContainText(/Nothing was added.*ragged.csv, line 3/);
    await add('b.csv', animalsCsv(30));
    await expect(dialog.locator('.taken dd').first()).toHaveText('90');
    await button(page, 'Open dataset').click();
    await expect(page.locator('.header')).toContainText('90 rows · 4 classes');
  });
}

test('markup in labels and file names stays text', async ({ page }) => {
  const names = ['<img src=x onerror=alert(1)>', '__proto__', '=1+1'];
  await openFiles(page, { '<b>bold.csv': animalsCsv(90, names) });
  await expect(page.getByRole('heading', { name: '<b>bold.csv' })).toBeVisible();
  for (const name of names)
    await expect(page.getByRole('group', { name: 'Legend' })).toContainText(name);
});

test('with the desktop bridge, files are read and written where they lie', async ({
  page,
  app,
}) => {
  const paths = { data: app.write('animals.csv', animalsCsv()), output: app.path('out.txt') };
  await page.addInitScript(({ data, output }) => {
    window.winnowShell = {
      choosePaths: async () => [data],
      chooseSavePath: async () => output,
      pathOf: () => data,
      onMenuCommand: (listener) => void (window.menu = listener),
    };
  }, paths);
  await page.reload();
  await openFiles(page, { 'animals.csv': 'the path is used, not this content' });
  await page.evaluate(() => window.menu({ type: 'export' }));
  await button(page.getByRole('dialog'), /^Save/).click();
  await expect(page.getByText(`Saved ${paths.output}`)).toBeVisible();
  expect(indicesIn(readFileSync(paths.output, 'utf8'))).toHaveLength(await keptCount(page));

  await page.keyboard.press('Escape');
  await page.evaluate(() => window.menu({ type: 'close-dataset' }));
  await button(page, 'Open files').click();
  await button(page, 'Open dataset').click();
  await settled(page);
});

test('filters and radii do not outlive the columns and classes that they name', async ({
  page,
}) => {
  const offered = () => page.getByLabel('Add a filter').getByRole('option');
  await openFiles(page, { 'sizes.csv': animalsCsv(150).replace('pen\n', 'cage\n') });
  await button(page, 'Filter by column').click();
  await page.getByLabel('Add a filter').selectOption({ label: 'cage' });
  await page.keyboard.press('Escape');

  await openFiles(page, { 'animals.csv': animalsCsv(150) });
  await button(page, 'Filter by column').click();
  await expect(offered().last()).toHaveText('pen');
  await page.keyboard.press('Escape');

  await button(page, 'HyperCore').click();
  const radius = page.getByLabel('Radius, typed');
  await radius.fill('0,5');
  await radius.press('Enter');
  await expect(radius).toHaveValue(/^0\.5/);
  await expect(page.getByText(/^Saved/)).toBeVisible();
  await button(page, /^Columns/).click();
  await page.getByRole('dialog').getByLabel('Label', { exact: true }).selectOption('pen');
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('region', { name: 'Classes' })).toContainText('pen 3');
  await settled(page);
  await expect(button(page, 'HyperCore')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a project that was saved with a filter on a missing column opens without it', async ({
  page,
  app,
}) => {
  await openFiles(page, { 'animals.csv': animalsCsv(150) });
  await expect(page.getByText(/^Saved/)).toBeVisible();
  const { ask, current } = clientOf(app.server);
  const columns = ['cage', 'pen'].map((column) => ({ column, values: ['pen 1'] }));
  await page.goto('about:blank');
  await ask('PATCH', `projects/${(await current()).id}`, {
    view: { search: { text: '', columns } },
  });
  await page.goto(app.url);
  await expect(button(page, 'Filter by column')).toHaveText('1');
  await button(page, 'Filter by column').click();
  await expect(page.getByRole('region', { name: 'pen', exact: true })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});
