import { expect } from '@playwright/test';
import { button, exported, keptCount } from './window.fixture.ts';
import { indicesIn } from './winnow.fixture.ts';

export const funnel = (page) => page.getByRole('region', { name: 'Steps', exact: true });
export const thisStep = (page) => page.getByRole('region', { name: 'This step' });
export const lines = (page) => funnel(page).locator('.funnel-line > button');

export async function addStep(page, title) {
  await button(page, 'Add a step').click();
  const menu = page.getByRole('group', { name: 'Kinds of step' });
  await button(menu, new RegExp(`^${title}`)).click();
}

export async function setCondition(page, where) {
  await page.getByLabel('Keep rows where', { exact: true }).fill(where);
  await page.keyboard.press('Enter');
}

export async function addFilter(page, where) {
  await addStep(page, 'Filter');
  await setCondition(page, where);
}

/** Leaves only the steps. */
export const switchMethodOff = (page) => page.getByLabel(/^Use Select/).uncheck();

/** The exported indices, whose number the screen must also show. */
export async function keptRows(page) {
  const rows = indicesIn(String(await exported(page)));
  expect(await keptCount(page)).toBe(rows.length);
  return rows;
}

/** A CSV without quotes, as an object for each row. */
export function recordsIn(csv) {
  const [names, ...rows] = String(csv)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

export const rowsWhere = (records, holds) =>
  [...records.keys()].filter((row) => holds(records[row], row));

export const saved = (page) =>
  expect(page.getByTestId('save-state')).toHaveAttribute('aria-busy', 'false');
