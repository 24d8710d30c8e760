import { chromium, type Page } from '@playwright/test';
import config from '../../playwright.config.ts';
import { fashion } from '../data.ts';
import { printTable } from '../report.ts';
import { whileServed } from '../served.ts';

const FRAMES = 12;

/** Pans by the keyboard, and waits for every frame to be presented. */
async function millisecondsPerFrame(page: Page): Promise<number> {
  await page.getByRole('application').focus();
  const started = performance.now();
  for (let frame = 0; frame < FRAMES; frame++) {
    await page.keyboard.press(frame % 2 === 0 ? 'ArrowLeft' : 'ArrowRight');
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
  }
  await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 }, timeout: 0 });
  return (performance.now() - started) / FRAMES;
}

export function painters(): Promise<void> {
  return whileServed(fashion().words(10), async (url) => {
    const browser = await chromium.launch(config.use?.launchOptions);
    const rows: string[][] = [];
    for (const painter of ['raster', 'deck']) {
      const page = await browser.newPage({ viewport: config.use?.viewport });
      page.setDefaultTimeout(300_000);
      await page.goto(`${url.href}&painter=${painter}`);
      await page.locator(`[data-painter=${painter}]`).waitFor();
      await page.getByText('Ready', { exact: true }).waitFor();
      await millisecondsPerFrame(page);
      rows.push([painter, `${Math.round(await millisecondsPerFrame(page))} ms`]);
      await page.close();
    }
    await browser.close();
    printTable(['Painter', 'A pan step'], rows);
  });
}
