import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { workspace } from './winnow.fixture.ts';

/** The app on a server of its own. A script error or a policy violation fails the test. */
export const test = base.extend({
  /** More of the server's environment. */
  variables: [{}, { option: true }],
  app: [
    async ({ page, variables }, use) => {
      const place = workspace().withEnvironment(variables);
      const server = await place.start('serve', '--no-open');
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      await page.goto(server.url);
      await use({ ...place, server, url: server.url });
      await page.close();
      await server.stop();
      place.remove();
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const button = (page, name) =>
  page.getByRole('button', { name, exact: typeof name === 'string' });

export async function drop(page, files) {
  const contents = Object.entries(files).map(([name, content]) => [
    name,
    [...Buffer.from(content)],
  ]);
  const dataTransfer = await page.evaluateHandle((given) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of given) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, contents);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

export async function keptCount(page) {
  const count = page.getByTestId('kept-count');
  await expect(count).toHaveText(/\d/);
  return Number((await count.textContent()).replace(/,/g, ''));
}

export async function settled(page) {
  await keptCount(page);
  await expect(page.getByText('Ready', { exact: true })).toBeVisible();
}

export async function openFiles(page, files) {
  await drop(page, files);
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await settled(page);
}

/** Presses at the first point and moves through the rest, given as shares of the element's box. */
export async function dragThrough(page, target, points, { release = true } = {}) {
  const { x, y, width, height } = await target.boundingBox();
  for (const [at, [across, down]] of points.entries()) {
    await page.mouse.move(x + across * width, y + down * height, { steps: 4 });
    if (at === 0) await page.mouse.down();
  }
  if (release) await page.mouse.up();
}

/** Saves through the export dialog, after pressing the buttons named. */
export async function exported(page, ...choices) {
  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog');
  for (const choice of choices) await button(dialog, choice).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(dialog, /^Save/).click(),
  ]);
  await button(dialog, 'Close').click();
  return readFileSync(await download.path());
}
