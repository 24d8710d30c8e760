import { expect } from '@playwright/test';
import { prices, tagged } from '../worker/tasks.fixture.ts';
import { recordsIn } from './steps.fixture.ts';
import { exported, keptCount } from './window.fixture.ts';

const hasGap = (row) => row % 20 === 19;

/** Every twentieth row has no label. */
function table({ rows, labels, truth, wrong }, name, cellOf) {
  const cells = labels.map((label, row) => (hasGap(row) ? '' : cellOf(label)));
  const lines = rows.map((own, row) => [row, ...own.map((x) => x.toFixed(3)), cells[row]].join());
  return { csv: [`id,a,b,c,d,${name}`, ...lines].join('\n'), cells, labels, truth, wrong, hasGap };
}

export const priceTable = () => table(prices({ count: 300, noise: 0.1 }), 'target', String);
export const tagTable = () =>
  table(tagged({ count: 300, noise: 0.1 }), 'tags', (tags) => tags.join(';') || '[]');

/** Presses keys on the row that is on show, waits for the next row, and gives the one answered. */
export async function answer(page, keysFor) {
  const shown = page.getByTestId('row-in-full');
  const row = Number(await shown.getAttribute('data-row'));
  for (const key of await keysFor(row)) await page.keyboard.press(key);
  await expect(shown).not.toHaveAttribute('data-row', String(row));
  return row;
}

export const labelledCount = (page) => page.getByTestId('edit-counts').locator('dd').first();

/** Every row's cell in one column of the exported table, which must keep what the screen says. */
export async function exportedCells(page, column) {
  const records = recordsIn(await exported(page, 'Whole table'));
  expect(records.filter(({ keep }) => /true|1/.test(keep))).toHaveLength(await keptCount(page));
  return records.map((record) => record[column]);
}
