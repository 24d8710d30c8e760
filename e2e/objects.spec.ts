import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import sharp from 'sharp';
import { shapeFiles, shapes, vocXml } from '../worker/dataset/layouts/shapes.fixture.ts';
import { check } from './accessibility.fixture.ts';
import { dropPaths, enter } from './gestures.fixture.ts';
import { button, exported, settled, test } from './window.fixture.ts';

const inFull = (page) => page.getByTestId('row-in-full').last();
const tile = (page, row) => page.locator(`.tile[data-row="${row}"]`);
const classesIn = (xml) => Array.from(xml.matchAll(/<name>(.*?)</g), ([, name]) => name);

async function open(page, app, pictures) {
  for (const [name, content] of Object.entries(shapeFiles('voc', pictures)))
    app.write(`shapes/${name}`, content);
  await dropPaths(page, app.path('shapes'));
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await settled(page);
}

async function typeClass(page, key, name) {
  await page.keyboard.press(key);
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
}

/** A black picture with one magenta patch, which has its only box. */
async function patched(stem, width, height, orientation = 1) {
  const box = { name: 'square', x: width / 2, y: height / 10, w: width / 4, h: height / 2 };
  const plain = (across, down, background) => ({
    create: { width: across, height: down, channels: 3, background },
  });
  const patch = { input: plain(box.w, box.h, '#f0f'), left: box.x, top: box.y };
  const upright = await sharp(plain(width, height, '#000'))
    .composite([patch])
    .png()
    .toBuffer();
  const stored = sharp(upright).rotate(orientation === 6 ? -90 : 0);
  const png = await stored.withMetadata({ orientation }).png().toBuffer();
  return { stem, split: 'train', width, height, png, boxes: [box] };
}

/** The edges of the magenta that is painted inside an element, in the page's pixels. */
async function patchIn(page, element) {
  const clip = await element.boundingBox();
  const painted = sharp(await page.screenshot({ clip })).removeAlpha();
  const { data, info } = await painted.raw().toBuffer({ resolveWithObject: true });
  const [across, down] = [[], []];
  for (let at = 0; at < info.width * info.height; at++) {
    if (data[3 * at] < 160 || data[3 * at + 1] > 60 || data[3 * at + 2] < 160) continue;
    across.push(clip.x + (at % info.width));
    down.push(clip.y + Math.floor(at / info.width));
  }
  return [Math.min(...across), down[0], Math.max(...across) + 1, down.at(-1) + 1];
}

test('boxes are drawn on their objects, whatever the shape and the orientation', async ({
  page,
  app,
}) => {
  const odd = [patched('a', 400, 100), patched('b', 80, 240), patched('c', 240, 120, 6)];
  await open(page, app, [...(await Promise.all(odd)), ...(await shapes({ count: 5 }))]);
  const expectOnPatch = async (element) => {
    const { x, y, width, height } = await element.locator('.box').boundingBox();
    await page.keyboard.press('b');
    await expect(element.locator('.box')).toHaveCount(0);
    const edges = await patchIn(page, element);
    await page.keyboard.press('b');
    const errors = [x, y, x + width, y + height].map((edge, at) => Math.abs(edge - edges[at]));
    expect(Math.max(...errors)).toBeLessThan(2.5);
  };
  await button(page, 'Review').click();
  await button(page, /^Any row/).click();
  for (const row of [0, 1, 2]) {
    await expect(inFull(page)).toHaveAttribute('data-row', String(row));
    for (const element of [tile(page, row), inFull(page)]) await expectOnPatch(element);
    await page.keyboard.press('ArrowRight');
  }
  await expect(page.getByRole('searchbox', { name: /^Relabel \d* ?rows?$/ })).toHaveCount(0);
});

test('edits to boxes in either view are one history, which lasts and is exported', async ({
  page,
  app,
}) => {
  const pictures = await shapes({ count: 40 });
  const [wrong, doubled, edited] = pictures.filter(({ boxes }) => boxes.length > 2);
  const expected = structuredClone(pictures);
  const [wrongRow, editedRow] = [wrong, edited].map((each) => pictures.indexOf(each));
  wrong.boxes[1].name = wrong.boxes[1].truth === 'disc' ? 'square' : 'disc';
  doubled.boxes.push(doubled.boxes[0]);
  await open(page, app, pictures);

  // Review's lists in the picture view.
  await button(page, 'Review').click();
  await expect(inFull(page)).toHaveAttribute('data-row', String(wrongRow));
  await expect(inFull(page).locator('.box.flagged')).toHaveAttribute('data-box', '1');
  await check(page, 'a wrong class');
  await page.keyboard.press('a');
  await expect(button(page, 'Undo: relabel 1 box')).toBeEnabled();
  await button(page, /^Bad boxes/).click();
  await button(page, 'Drop 1 needless box').click();
  await expect(button(page, /^Bad boxes/)).toContainText('0 of 1');

  // One box of a picture in full, by pointer and by key.
  await button(page, 'Select').click();
  await page.getByRole('textbox', { name: /^Budget/ }).fill('100%');
  await page.keyboard.press('Enter');
  await tile(page, editedRow).click();
  const last = inFull(page).locator('.box[data-box="2"]');
  const { x, y, width, height } = await last.boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await page.keyboard.press('x');
  await expect(last).toHaveClass(/gone/);
  await page.keyboard.press('x');
  await expect(last).not.toHaveClass(/gone/);
  await page.keyboard.press('Shift+N');
  await typeClass(page, 'r', 'star');
  await expect(inFull(page).locator('.box.chosen')).toHaveText('star');
  expected[editedRow].boxes[1].name = 'star';
  await check(page, 'a picture in full');

  // The object view, where the cursor starts on that box.
  await button(page, 'Show this box among the objects').click();
  await expect(page.getByTestId('verdict')).toContainText('star');
  await expect(page.getByText('Ready', { exact: true })).toBeVisible();
  await button(page, /^Any row/).click();
  await page.getByRole('searchbox', { name: /^Search/ }).fill(pictures[0].stem);
  await expect(page.getByTestId('bulk-count')).toContainText(`${pictures[0].boxes.length} listed`);
  await tile(page, 0).click();
  await expect(inFull(page).locator('.box.chosen')).toHaveAttribute('data-box', '0');
  await check(page, 'the objects');
  await typeClass(page, 'Shift+R', 'star');
  await expect(page.getByTestId('verdict')).toContainText('star');
  await page.keyboard.press('Control+z');
  await expect(page.getByTestId('verdict')).not.toContainText('star');
  await page.keyboard.press('d');
  await expect(button(page, 'Undo: drop 1 box')).toBeEnabled();
  expected[0].boxes.shift();

  await button(page, 'Save As…').click();
  await enter(page, { Path: 'week' });
  await expect(page.getByTestId('save-state')).toHaveText('Saved in week.winnow');
  await button(page, 'Close project').click();
  await expect(page.getByRole('region', { name: 'Recent projects' })).toBeVisible();
  const next = await app.start('serve', 'week.winnow', '--no-open');
  try {
    await page.goto(next.url);
    await expect(button(page, 'Objects')).toHaveAttribute('aria-pressed', 'true');
    await expect(page.getByRole('searchbox', { name: /^Search/ })).toHaveValue(pictures[0].stem);
    await expect(tile(page, 0).getByRole('img', { name: 'dropped' })).toBeVisible();
    await button(page, 'Export').click();
    await button(page, 'Go to the pictures').click();
    await expect(page.getByRole('searchbox', { name: /^Search/ })).toHaveValue('');
    await settled(page);
    const files = Object.entries(unzipSync(await exported(page)));
    const xmlOf = ({ stem }) => strFromU8(files.find(([name]) => name.endsWith(`${stem}.xml`))[1]);
    expect(expected.map(xmlOf).map(classesIn)).toEqual(expected.map(vocXml).map(classesIn));
    expect(xmlOf(expected[editedRow])).toBe(vocXml(expected[editedRow]));
    await page.close();
  } finally {
    await next.stop();
  }
});
