import { expect } from '@playwright/test';
import { check } from './accessibility.fixture.ts';
import { saved, switchMethodOff } from './steps.fixture.ts';
import { answer, exportedCells, labelledCount, priceTable, tagTable } from './tasks.fixture.ts';
import { button, keptCount, openFiles, settled, test } from './window.fixture.ts';

test.use({ viewport: { width: 1280, height: 720 } });

const openCount = async (page) => parseInt(await page.getByTestId('bulk-count').textContent());

test('numbers are reviewed and labelled by keyboard, and exported as edited', async ({ page }) => {
  const { csv, cells, truth, wrong, hasGap } = priceTable();
  await openFiles(page, { 'prices.csv': csv });
  await expect(page.getByRole('banner')).toContainText('300 rows · regression of target');
  await expect(button(page, 'Compress')).toBeHidden();
  const edited = new Map();

  await button(page, 'Review').click();
  await expect(page.getByText(/Plausible: [\d.]+ to [\d.]+/)).toBeVisible();
  const found = await openCount(page);
  const accepted = await answer(page, () => ['a']);
  expect(wrong[accepted]).toBe(true);
  for (const key of ['r', ...'dear', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('alert')).toHaveText('“dear” is not a number.');
  await check(page, 'Review of numbers');
  await page.keyboard.press('Escape');
  edited.set(await answer(page, () => [...'-1,250.5', 'Enter']), '-1250.5');
  await expect(labelledCount(page)).toHaveText('2');
  await page.keyboard.press('Shift+A');
  await expect(labelledCount(page)).toHaveText(String(found));
  await page.keyboard.press('Control+z');
  await expect(labelledCount(page)).toHaveText('2');

  await button(page, 'Label').click();
  await expect(page.getByTestId('verdict')).toContainText(/The model guesses\s*\d/);
  const zero = await answer(page, () => ['0', 'Enter']);
  edited.set(zero, '0');
  expect(hasGap(zero)).toBe(true);
  await expect(page.getByText('14 unlabelled')).toBeVisible();

  await button(page, 'Select').click();
  const first = page.locator('.table-line[data-row]').first();
  edited.set(Number(await first.getAttribute('data-row')), '7');
  await first.click();
  await button(page, 'Change').click();
  for (const key of ['7', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('dialog').locator('dd').first()).toHaveText(/^7\s*Change$/);
  await button(page, 'Close').click();

  // The edits and the chosen range outlast a reload, and the range becomes a step.
  const lowest = button(page.getByRole('region', { name: 'Values' }), /^under /);
  await lowest.click();
  await saved(page);
  await page.reload();
  await settled(page);
  await expect(lowest).toHaveAttribute('aria-pressed', 'true');
  const edge = Number(/under ([\d.]+)/.exec(await lowest.innerText())[1]);
  const all = await exportedCells(page, 'target');
  expect(Math.abs(Math.log(all[accepted] / truth[accepted]))).toBeLessThan(0.5);
  edited.set(accepted, all[accepted]);
  const now = cells.map((cell, row) => edited.get(row) ?? cell);
  expect(all).toEqual(now);
  await button(page, 'Keep only matches').click();
  await switchMethodOff(page);
  const low = [...now.keys()].filter((row) => now[row] !== '' && now[row] < edge);
  await expect.poll(() => keptCount(page)).toBe(low.length);
});

test('sets of labels are toggled by keyboard, and exported as edited', async ({ page }) => {
  const { csv, labels, truth, hasGap } = tagTable();
  await openFiles(page, { 'tags.csv': csv });
  await expect(page.getByRole('banner')).toContainText('multi-label, 4 labels');
  const now = labels.map((tags, row) => (hasGap(row) ? null : tags));
  const having = (tag) => [...now.keys()].filter((row) => now[row]?.includes(tag));
  const listed = page.getByRole('region', { name: 'Labels', exact: true });
  await expect(button(listed, /^red/)).toContainText(`/ ${having('red').length}`);
  const digits = { rare: '1', red: '2', round: '3', sweet: '4' };

  await button(page, 'Review').click();
  const accepted = await answer(page, async (row) => {
    const fault = truth[row].length > labels[row].length ? 'Missing' : 'Spurious';
    await expect(page.getByTestId('tag-faults')).toContainText(fault);
    return ['a'];
  });
  now[accepted] = truth[accepted];
  await check(page, 'Review of sets');
  const toggled = await answer(page, (row) => [
    ...Object.keys(digits)
      .filter((tag) => labels[row].includes(tag) !== truth[row].includes(tag))
      .map((tag) => digits[tag]),
    ...['r', ...'new', 'Enter', 'Enter'],
  ]);
  now[toggled] = [...truth[toggled], 'new'];
  await expect(labelledCount(page)).toHaveText('2');

  const lacking = page.getByTitle('List the rows that lack red');
  await lacking.click();
  const suggestions = page.locator('.table-line[data-row] .tag.missing', { hasText: 'red' });
  await expect(suggestions).toHaveCount(Number(await lacking.textContent()));
  await expect(page.locator('.table-line[data-row]')).toHaveCount(await suggestions.count());

  // Taking one label from many rows leaves their others.
  await button(page, /^Any row/).click();
  await button(page.getByRole('group', { name: 'Legend' }), 'rare').click();
  expect(await openCount(page)).toBe(having('rare').length);
  for (const key of ['Shift+R', ...'rar', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByText('None passes the filters.')).toBeVisible();
  for (const row of having('rare')) now[row] = now[row].filter((tag) => tag !== 'rare');
  await button(page, 'Clear filters').click();

  await button(page, 'Label').click();
  await expect(page.getByTestId('verdict')).toContainText('The model guesses');
  // An Enter too many must not say of the next row that no label applies.
  now[await answer(page, () => ['2', 'c', ...'sw', 'Enter', 'Enter', 'Enter'])] = ['red', 'sweet'];
  now[await answer(page, () => ['x'])] = [];
  await expect(page.getByText('13 unlabelled')).toBeVisible();

  await button(page, 'Select').click();
  const cells = await exportedCells(page, 'tags');
  const read = (cell) => (cell === '' ? null : cell === '[]' ? [] : cell.split(';').sort());
  expect(cells.map(read)).toEqual(now.map((tags) => tags && tags.toSorted()));
});
