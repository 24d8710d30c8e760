import { expect } from '@playwright/test';
import { command } from './gestures.fixture.ts';
import { button, keptCount, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const pressed = (page, name) => expect(button(page, name)).toHaveAttribute('aria-pressed', 'true');

test('the palette runs what is possible, and the sheet lists the keys that work', async ({
  page,
}) => {
  const [box, options] = [
    page.getByRole('combobox', { name: 'Command' }),
    page.getByRole('dialog').getByRole('option'),
  ];
  const sheet = page.getByRole('dialog', { name: 'Keys and gestures' });
  const keysOf = (does) => sheet.locator('dl > div', { hasText: does }).locator('kbd');

  await button(page, 'Commands').click();
  await expect(options.filter({ hasText: /Open the sample|Go to/ })).toHaveText([/sample/]);
  await box.fill('no such thing');
  await page.keyboard.press('Enter');
  await expect(box).toHaveAttribute('aria-expanded', 'false');
  await page.keyboard.press('Escape');
  await expect(button(page, 'Commands')).toBeFocused();
  await page.keyboard.press('?');
  await expect(keysOf('Open files…')).toHaveText(['Ctrl+O']);
  await expect(sheet).toContainText('Shift + drag');
  await page.keyboard.press('Escape');
  await command(page, 'dark');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await page.keyboard.press('Control+k');
  await box.fill('go to');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  const marked = page.locator(`[id="${await box.getAttribute('aria-activedescendant')}"]`);
  await expect(marked).toHaveAttribute('aria-selected', 'true');
  await expect(marked).toContainText('Go to Select');
  await box.fill('review');
  await page.keyboard.press('Enter');
  await pressed(page, 'Review');

  // Letters typed into the palette are not Review's keys.
  await expect(page.getByTestId('row-in-full')).toBeVisible();
  await page.keyboard.press('Control+k');
  await page.keyboard.type('drop');
  await page.keyboard.press('Enter');
  await expect(page.getByTestId('edit-counts').locator('dd')).toHaveText(['0', '1', '0']);
  await page.keyboard.press('?');
  await expect(keysOf(/^Keep \d/)).toHaveText(['Shift+K']);
  await expect(keysOf('Go to Compare')).toHaveText(['Alt+3']);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Alt+3');
  await pressed(page, 'Compare');
  await page.keyboard.press('?');
  await expect(keysOf('Run the comparison')).toHaveText(['Ctrl+Enter']);
  await expect(keysOf(/^Keep \d/)).toHaveCount(0);
  await page.keyboard.press('Escape');

  await command(page, 'random');
  await pressed(page, 'Select');
  await expect.poll(() => keptCount(page)).toBe(30);

  // An action can take the focus, and the palette opens from a text box too.
  await command(page, 'search');
  await page.keyboard.type('dog?');
  const search = page.getByRole('searchbox', { name: 'Search' });
  await expect(search).toHaveValue('dog?');
  await command(page, 'clear');
  await expect(search).toHaveValue('');
});

test('in the desktop app the native menu opens the palette, and keeps its keys', async ({
  page,
}) => {
  await page.addInitScript(() => {
    window.winnowShell = { onMenuCommand: (listener) => void (window.menu = listener) };
  });
  await page.reload();
  await button(page, 'Commands').waitFor();
  await page.keyboard.press('Control+k');
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toHaveAccessibleName('Keys and gestures');
  await page.evaluate(() => window.menu({ type: 'palette' }));
  await expect(page.getByRole('combobox', { name: 'Command' })).toBeFocused();
});
