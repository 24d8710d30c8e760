import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect } from '@playwright/test';
import { startMockEndpoint } from '../worker/signals/endpoint/mock-endpoint.fixture.ts';
import { button, drop, exported, keptCount, settled, test } from './window.fixture.ts';

const solution = (a, care) =>
  `${'Let us add them up with care. '.repeat(care)}You get ${a + 3} apples.`;
const questions = Array.from({ length: 30 }, (_, a) => ({
  question: `What do you get if you add ${a} apples and 3 more apples?`,
  ...Object.fromEntries(
    [0, 1, 2].map((care) => [
      `teacher${care}`,
      { is_correct: care > 0, solution: solution(a, care) },
    ]),
  ),
}));

test('candidates are unnested, scored at an endpoint, tinted and exported with masks', async ({
  page,
  app,
}) => {
  await drop(page, { 'sums.jsonl': questions.map((each) => JSON.stringify(each)).join('\n') });
  await page.getByLabel(/one row for each candidate/i).check();
  await expect(page.getByRole('dialog')).toContainText(/Rows\s*60/);
  await button(page, 'Open dataset').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await settled(page);
  await button(page, 'TokenTune').click();
  await expect(page.getByRole('region', { name: 'Scored by' })).toContainText('weak stand-in');
  await expect.poll(() => keptCount(page)).toBe(6);

  const mock = await startMockEndpoint({ key: 'open-sesame' });
  await button(page, 'Endpoint…').click();
  const address = `${mock.url}?key=open-sesame`;
  const typed = { Address: address, Model: 'small', 'Reference model': 'large', Key: 'wrong' };
  for (const [name, text] of Object.entries(typed))
    await page.getByLabel(name, { exact: true }).fill(text);
  await button(page, 'Send 60 rows').click();
  await expect(page.getByRole('alert')).toContainText('401');

  await page.reload();
  await button(page, 'Endpoint…').click();
  for (const [name, text] of Object.entries({ ...typed, Address: mock.url, Key: '' }))
    await expect(page.getByLabel(name, { exact: true })).toHaveValue(text);
  await page.getByLabel('Key', { exact: true }).fill('open-sesame');
  mock.intercept = () => ({ status: 429, headers: { 'retry-after': '200' } });
  await button(page, 'Send 60 rows').click();
  await expect(page.getByRole('timer')).toContainText(/HTTP 429.* in [12]\d\d s: try 2 of 7/);
  await button(page.getByRole('dialog'), 'Cancel').click();
  await expect(page.getByRole('timer')).toBeHidden();
  mock.intercept = undefined;
  await button(page, 'Send 60 rows').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await mock.close();
  await settled(page);
  await expect(page.getByText('weak stand-in')).toHaveCount(0);

  await page.locator('[data-row]').first().click();
  const tokens = page.getByRole('region', { name: 'Tokens' }).locator('.tokens');
  await expect(tokens).toContainText('What do you get');
  await expect(tokens.locator('[data-mask="1"]').first()).toHaveAttribute('title', /trained on/);
  await button(page.getByRole('dialog'), 'Close').click();

  const [first] = String(await exported(page, 'The rows', '.jsonl')).split('\n');
  const record = JSON.parse(first);
  expect(record.token_mask).toHaveLength(record.tokens.length);
  const files = readdirSync(app.folder, { recursive: true }).map(app.path);
  const written = files.filter((file) => statSync(file).isFile());
  expect(written.filter((file) => readFileSync(file).includes('open-sesame'))).toEqual([]);
});
