import { writeFileSync } from 'node:fs';
import { chromium, type Page } from '@playwright/test';
import config from '../../playwright.config.ts';
import { Random } from '../../worker/compute/random.ts';
import { encodeNpy } from '../../worker/formats/npy-write.ts';
import { fashion, scratch } from '../data.ts';
import { printTable, quantile } from '../report.ts';
import { whileServed } from '../served.ts';

const STEPS = 12;
const MILLION = 1_000_000;

async function presented(page: Page): Promise<void> {
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
}

/** The mean time from an action to its frame, once warm. */
async function meanOf(page: Page, act: (step: number) => Promise<unknown>): Promise<string> {
  const run = async (): Promise<number> => {
    const started = performance.now();
    for (let step = 0; step < STEPS; step++) await act(step).then(() => presented(page));
    await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 }, timeout: 0 });
    return (performance.now() - started) / STEPS;
  };
  await run();
  return `${Math.round(await run())} ms`;
}

function pressing(page: Page, ...keys: string[]): Promise<string> {
  const map = page.getByRole('application').last();
  return map.focus().then(() => meanOf(page, (step) => page.keyboard.press(keys[step % 2])));
}

/** From letting go of a lasso around half the map to the frame that lists its rows. */
async function lassoing(page: Page): Promise<string> {
  const times: number[] = [];
  await page.keyboard.down('Shift');
  for (let step = 0; step < 5; step++) {
    await page.mouse.move(300, 110);
    await page.mouse.down();
    for (const [x, y] of [
      [680 + step, 110],
      [680, 540],
      [300, 540],
    ])
      await page.mouse.move(x, y);
    const started = performance.now();
    await page.mouse.up().then(() => presented(page));
    times.push(performance.now() - started);
  }
  await page.keyboard.up('Shift');
  await page.getByRole('button', { name: /^Lassoed [1-9]/ }).waitFor();
  return `${Math.round(quantile(times, 0.5))} ms`;
}

/** Points that are already a plane, so that only the window is at work. */
function millionPoints(): string[] {
  const random = new Random(0);
  const centres = Float32Array.from({ length: 200 }, () => 40 * random.next());
  const xy = new Float32Array(2 * MILLION).map((_, at) => centres[at % 200] + random.normal());
  const labels = new Int32Array(MILLION).map((_, row) => row % 100);
  const [points, classes] = [scratch('points.npy'), scratch('classes.npy')];
  writeFileSync(points, encodeNpy(xy, [MILLION, 2]));
  writeFileSync(classes, encodeNpy(labels, [MILLION]));
  return [points, '--labels', classes];
}

/** The same with a recorded run, whose plot then lies beside the map and takes the keys. */
function recordedPoints(rows: number): string[] {
  const [random, epochs, classes] = [new Random(0), 5, 3];
  const logits = new Float32Array(epochs * rows * classes).map((_, at) => {
    const row = Math.floor(at / classes) % rows;
    return random.normal() + (at % classes === row % classes ? (row % 89) / 20 : 0);
  });
  const arrays = {
    points: encodeNpy(
      new Float32Array(2 * rows).map(() => random.normal()),
      [rows, 2],
    ),
    classes: encodeNpy(
      new Int32Array(rows).map((_, row) => row % classes),
      [rows],
    ),
    logits: encodeNpy(logits, [epochs, rows, classes]),
  };
  const [points, labels, run] = Object.entries(arrays).map(([name, bytes]) => {
    const path = scratch(`${name}-${rows}.npy`);
    writeFileSync(path, bytes);
    return path;
  });
  return [points, '--labels', labels, '--dynamics', run];
}

export async function painters(): Promise<void> {
  const browser = await chromium.launch(config.use?.launchOptions);
  const cases = [
    { rows: '60,000', words: fashion().words(10), painter: 'deck' },
    { rows: '60,000', words: fashion().words(10), painter: 'raster' },
    { rows: '1,000,000', words: millionPoints(), painter: 'raster' },
    { rows: '50,000, training dynamics', words: recordedPoints(50_000), painter: 'raster' },
    { rows: '1,000,000, training dynamics', words: recordedPoints(MILLION), painter: 'raster' },
  ];
  const table: string[][] = [];
  for (const { rows, words, painter } of cases) {
    await whileServed(words, async (url) => {
      const page = await browser.newPage({ viewport: config.use?.viewport });
      page.setDefaultTimeout(300_000);
      await page.goto(`${url.href}&painter=${painter}`);
      await page.getByLabel('Other methods').selectOption('moderate');
      await page.locator(`[data-painter=${painter}]`).first().waitFor();
      await page.getByText('Ready', { exact: true }).waitFor();
      const pan = await pressing(page, 'ArrowLeft', 'ArrowRight');
      const others =
        painter === 'deck' ? ['', ''] : [await pressing(page, '+', '-'), await lassoing(page)];
      table.push([rows, painter, pan, ...others]);
      await page.close();
    });
  }
  await browser.close();
  printTable(['Rows', 'Painter', 'A pan step', 'A zoom step', 'A lasso'], table);
}
