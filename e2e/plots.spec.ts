import { expect } from '@playwright/test';
import sharp from 'sharp';
import { command, downloaded } from './gestures.fixture.ts';
import { button, drop, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const MARKUP = '</text><script>alert(1)</script>';

async function savedSvg(page, title) {
  const { name, bytes } = await downloaded(page, () => command(page, `svg ${title}`));
  // A strict parser, and a renderer that knows nothing of the page.
  await sharp(bytes).png().toBuffer();
  const markup = String(bytes);
  expect(markup).not.toMatch(/var\(--|currentColor|<script|url\("?\//);
  expect(markup).toContain('data:font/woff2');
  const texts = Array.from(markup.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);
  return { name, markup, texts };
}

/** How many pixels are close to a colour. */
async function pixelsOf(bytes, colour) {
  const pixels = await sharp(bytes).removeAlpha().raw().toBuffer();
  let count = 0;
  for (let at = 0; at < pixels.length; at += 3)
    if (colour.every((channel, place) => Math.abs(pixels[at + place] - channel) < 12)) count++;
  return count;
}

test('the map, the spheres and the charts save as pictures that stand alone', async ({ page }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300, [MARKUP, 'bell\u0007', 'fox']) });
  await button(page, 'HyperCore').click();
  await settled(page);

  const map = await savedSvg(page, 'map');
  const escaped = '&lt;/text&gt;&lt;script&gt;alert(1)&lt;/script&gt;';
  expect(map.texts).toEqual(expect.arrayContaining(['Map', 'UMAP 1', 'UMAP 2', 'fox', escaped]));
  // A circle for each row, and one for each class in the key.
  expect(map.markup.match(/<circle/g)).toHaveLength(303);

  const sphere = await savedSvg(page, 'sphere of');
  expect(sphere.name).toBe('sphere-of-text-script-alert-1-script.svg');
  expect(sphere.texts).toEqual(expect.arrayContaining([escaped, 'other classes']));
  expect((await savedSvg(page, 'glance')).texts.join()).toMatch(/fox \([\d.]+% kept\)/);
  const chart = await savedSvg(page, 'distribution');
  expect(chart.texts).toEqual(
    expect.arrayContaining(['Distance', 'Rows (√ scale)', 'kept', 'all']),
  );

  // The control shows for the keyboard too, and a picture takes the theme on screen.
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.mouse.move(0, 0);
  const control = button(page, 'PNG of Distribution of Distance');
  await expect(control.locator('..')).toHaveCSS('opacity', '0');
  await page.getByRole('slider', { name: 'Radius, on the J curve' }).focus();
  // The controls of Kept against all lie between, and their number depends on the selection.
  const hasFocus = () => control.evaluate((element) => element === document.activeElement);
  for (let step = 0; step < 12 && !(await hasFocus()); step++) await page.keyboard.press('Tab');
  await expect(control).toBeFocused();
  await expect(control.locator('..')).toHaveCSS('opacity', '1');
  const { name, bytes } = await downloaded(page, () => page.keyboard.press('Enter'));
  expect(name).toBe('distribution-of-distance.png');
  const { width, height } = await sharp(bytes).metadata();
  expect(await pixelsOf(bytes, [17, 19, 24])).toBeGreaterThan((width * height) / 2);
  expect(await pixelsOf(bytes, [108, 155, 255])).toBeGreaterThan((width * height) / 50);
});

test('a map of many rows is saved as a bitmap under its text', async ({ page }) => {
  const lines = Array.from({ length: 10_500 }, (_, row) => `${(row % 100) + 0.5},${row / 100}`);
  await drop(page, { 'points.csv': `x,y\n${lines.join('\n')}\n` });
  await button(page, 'Open dataset').click();
  await page.getByLabel('Other methods').selectOption('random');
  await expect.poll(() => keptCount(page)).toBe(1050);
  const { markup, texts } = await savedSvg(page, 'map');
  expect(markup.match(/<image|<circle/g)).toEqual(['<image', '<circle', '<circle']);
  expect(texts).toEqual(expect.arrayContaining(['Kept', 'Dropped']));
  const { bytes } = await downloaded(page, () => button(page, 'PNG of Map').click());
  expect(await pixelsOf(bytes, [58, 115, 226])).toBeGreaterThan(10_000);
});
