import { expect } from '@playwright/test';
import { chooseFile, enter } from './gestures.fixture.ts';
import { button, exported, openFiles, test } from './window.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

test('the proxy is compressed and exported, and its file is read back', async ({ page, app }) => {
  await openFiles(page, { 'animals.csv': animalsCsv(300) });
  await button(page, 'Compress').click();
  await button(page, 'Compress the network').click();
  const result = page.getByRole('region', { name: 'Result' });
  await expect(result).toContainText('CoreNet++ keeps');
  await expect(page.getByRole('table', { name: 'Ranking' }).getByRole('row')).toHaveCount(7);

  await page.getByRole('radio', { name: /Magnitude/ }).check();
  await enter(page, { 'Weights to keep': '900' });
  await expect(result).toContainText('Magnitude keeps 900 of');
  const [, accuracy] = /accuracy ([\d.]+%)/.exec(await result.textContent());
  const sparse = app.write('sparse.safetensors', await exported(page));

  await button(page, 'From a file').click();
  await expect(page.getByText('These results are from other settings.')).toBeVisible();
  await chooseFile(page, /Choose a safetensors file/, sparse);
  await expect(page.getByRole('complementary').getByText('sparse.safetensors')).toBeVisible();
  await button(page, 'Update').click();
  await expect(page.getByText(/^Pruned sparse.safetensors/)).toBeVisible();
  await expect(result).toContainText(`against ${accuracy} dense`);
  await button(page, 'Layers').click();
  await expect(page.getByRole('table', { name: 'Layers' }).getByRole('row')).toHaveCount(3);
});
