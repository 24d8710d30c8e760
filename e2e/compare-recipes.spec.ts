import { expect } from '@playwright/test';
import { downloaded, enter } from './gestures.fixture.ts';
import { addFilter, saved } from './steps.fixture.ts';
import { button, keptCount, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

async function openWithRandom(page) {
  await openFiles(page, { 'animals.csv': animalsCsv() });
  await page.getByLabel('Other methods').selectOption('random');
  await enter(page, { 'Budget, in rows or percent': '50%' });
  await expect.poll(() => keptCount(page)).toBe(450);
}

test('kept against all follows the selection, warns of a lost slice and saves its card', async ({
  page,
}) => {
  await openWithRandom(page);
  const panel = page.getByRole('region', { name: 'Kept against all' });
  await expect(panel).toContainText('Nothing shifts more than it would in a random subset');
  await addFilter(page, "label != 'fox'");
  await expect(panel.getByRole('row', { name: /^fox/ })).toContainText('0%');
  await expect(panel).not.toContainText('No kept row');

  await enter(page, { 'Budget, in rows or percent': '1' });
  await expect(panel).toContainText(/No kept row is of the class "(cat|dog)"/);
  const card = await downloaded(page, () => button(panel, 'Data card').click());
  expect(card.name).toBe('data-card.html');
  expect(String(card.bytes)).toContain('1 of 900 training rows');
});

test("Select's recipe is compared step by step, and Use restores what was measured", async ({
  page,
}) => {
  await openWithRandom(page);
  await addFilter(page, "label != 'fox'");
  await addFilter(page, 'e0 > -100');
  await settled(page);
  await expect.poll(() => keptCount(page)).toBeLessThan(350);
  const kept = await keptCount(page);

  await button(page, 'Compare').click();
  await button(page, 'Recipe from Select').click();
  await page.getByLabel('Split by').selectOption('pen');
  await button(page, 'Linear').click();
  await button(page, 'Compare the recipe').click();
  const steps = page.getByRole('table', { name: 'Steps of Steps + Random' });
  await expect(steps.getByRole('row', { name: /^1\. Filter/ })).toContainText('No, it hurt by');
  await expect(steps.getByRole('row', { name: /^2\. Filter/ })).toContainText('It dropped nothing');
  await expect(button(page, 'Run the comparison')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Ranking' })).toContainText('loses to random');
  await expect(page.getByRole('table', { name: 'Accuracy by pen' }).getByRole('row')).toHaveCount(
    5,
  );

  await button(page, 'Use Steps + Random without step 1').click();
  await expect.poll(() => keptCount(page)).toBe(450);
  await button(page, 'Compare').click();
  await saved(page);
  await page.reload();
  await expect(button(page, 'Recipe from Select')).toHaveAttribute('aria-pressed', 'true');
  await button(page, 'Use Steps + Random').click();
  await expect.poll(() => keptCount(page)).toBe(kept);
});
