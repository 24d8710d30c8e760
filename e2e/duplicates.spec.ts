import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { box, filesOf, scene, scenes } from '../worker/audit/pictures/scenes.fixture.ts';
import { enter } from './gestures.fixture.ts';
import { button, dragThrough, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const toReview = (page) => page.getByTestId('bulk-count').locator('strong');
const linesOf = (findings, issue) =>
  String(findings)
    .split(/\r?\n/)
    .filter((line) => line.includes(`,${issue},`));

test('the threshold is dragged beside its pairs, exported, and kept with the project', async ({
  page,
  app,
}) => {
  const copies = [scene(0).flop(), scene(1).extract(box(6, 9, 80, 80)), scene(2)];
  const bad = [scene(30).blur(3), scene(31).linear(0.15, 0)];
  await openFiles(page, await filesOf([...scenes(20), ...copies, ...bad], ''));
  await button(page, 'Review').click();
  const totals = page.getByTestId('copy-totals');
  const picturesIn = (name) => page.getByRole('region', { name }).getByRole('img');
  await expect(totals).toContainText('6 rows in 3 groups');
  await expect(picturesIn('Just above')).toHaveCount(4);
  expect(linesOf(await exported(page, 'Findings'), 'duplicate')).toHaveLength(6);

  const slider = page.getByRole('slider', { name: 'Similarity threshold' });
  await dragThrough(page, slider, [
    [0.6, 0.5],
    [1, 0.5],
  ]);
  await expect(totals).toContainText('2 rows in 1 group');
  await expect(picturesIn('Just below')).toHaveCount(4);
  const findings = await exported(page, 'Findings');
  expect(linesOf(findings, 'duplicate')).toEqual(['2,duplicate,1,', '22,duplicate,1,2']);
  expect(linesOf(findings, 'bad-picture').sort()).toEqual([
    expect.stringMatching(/^23,.*,blurry$/),
    expect.stringMatching(/^24,.*,dark$/),
  ]);

  const folder = app.path('winnow-data');
  const project = () =>
    readdirSync(folder, { recursive: true }).find((name) => name.endsWith('.winnow'));
  await expect.poll(() => app.run('audit', join(folder, project())).stdout).toBe(String(findings));
  await page.reload();
  await expect(slider).toHaveValue('1');
  await expect(totals).toContainText('2 rows in 1 group');
  await button(page, 'Reset').click();
  await expect(totals).toContainText('6 rows in 3 groups');

  await button(page, /^Bad pictures/).click();
  await expect(toReview(page)).toHaveText('2');
  await page.keyboard.press('Shift+A');
  await expect(toReview(page)).toHaveText('0');
  expect(String(await exported(page)).match(/^\d+(?=,.*,dropped,)/gm)).toEqual(['23', '24']);
});

test('accepting all duplicates keeps the trusted copies, and hides no leak', async ({ page }) => {
  const [header, ...lines] = animalsCsv(300).trimEnd().split('\n');
  const as = (line, name) => line.replace(/cat|dog|fox/, name);
  const training = [
    as(lines[0], 'dog'),
    ...lines.with(1, as(lines[1], 'cat')),
    as(lines[1], 'fox'),
  ];
  const held = [lines[0], lines[4]];
  const rows = [...training.map((line) => `${line},train`), ...held.map((line) => `${line},test`)];
  await openFiles(page, { 'animals.csv': [`${header},split`, ...rows].join('\n') });
  await button(page, 'Review').click();
  await button(page, /^Duplicates \d/).click();
  await enter(page, { 'Threshold, from 0.5 to 1': '0.99' });
  await expect(toReview(page)).toHaveText('4');
  await button(page, 'Drop 1 extra copy').click();
  await expect(toReview(page)).toHaveText('2');
  await expect(page.getByText('1 group needs your choice')).toBeVisible();
  await page.keyboard.press('Shift+K');
  await expect(toReview(page)).toHaveText('0');

  await button(page, /^Leaks/).click();
  await expect(toReview(page)).toHaveText('2');
  await button(page, 'Drop 2 leaked rows').click();
  await expect(toReview(page)).toHaveText('0');
  expect(String(await exported(page)).match(/^\d+(?=,.*,dropped,)/gm)).toEqual(['0', '1', '5']);
});
