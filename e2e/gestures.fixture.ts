import { readFileSync } from 'node:fs';
import { button, dragThrough } from './window.fixture.ts';

/** Commits a text to each setting that is named. */
export async function enter(page, settings) {
  for (const [name, text] of Object.entries(settings)) {
    await page.getByRole('textbox', { name, exact: true }).fill(text);
    await page.keyboard.press('Enter');
  }
}

/** Gives a file or a folder to the chooser that the button opens. */
export async function chooseFile(page, buttonName, path) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, buttonName).click(),
  ]);
  await chooser.setFiles(path);
}

/** The file that `act` makes the browser save. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** With the lasso tool chosen, or Shift held. */
export function circleLeftHalf(page) {
  return dragThrough(page, page.getByRole('application'), [
    [0.02, 0.1],
    [0.5, 0.1],
    [0.5, 0.92],
    [0.02, 0.92],
  ]);
}

/** Runs the palette's best match. */
export async function command(page, words) {
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Command' }).fill(words);
  await page.keyboard.press('Enter');
}

/** Drops files and folders that lie on the disk, as a file manager does. */
export async function dropPaths(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 20, data });
  await session.detach();
}
