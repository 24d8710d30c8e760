import { rmSync } from 'node:fs';
import { expect } from '@playwright/test';
import { tinyCatalogue, tinyLanguageModel } from '../worker/signals/local/tiny-models.fixture.ts';
import { test } from './hub.fixture.ts';
import { button, exported, keptCount, settled } from './window.fixture.ts';
import { indicesIn } from './winnow.fixture.ts';

const chats = Array.from({ length: 40 }, (_, row) => ({
  messages: [
    { role: 'user', content: `What is ${row} and ${(row * 7) % 11} together?` },
    { role: 'assistant', content: `The sum is ${row + ((row * 7) % 11)}${'!'.repeat(row % 4)}` },
  ],
}));

const panel = (page) => page.getByRole('region', { name: 'Scored by' });
const evidence = (page) => page.getByRole('complementary', { name: 'Evidence' });
const expectSource = (page, words) =>
  expect(evidence(page)).toContainText(`Signals from the language model ${words}.`);

async function openChats(page, app, hub) {
  Object.assign(hub.models, tinyCatalogue());
  await app.launch(app.write('chats.jsonl', chats.map((each) => JSON.stringify(each)).join('\n')));
  await settled(page);
  await page.getByLabel('Other methods').selectOption('perplexity');
}

test('the offered model is downloaded, gains a reference, and is there after a restart', async ({
  page,
  app,
  hub,
}) => {
  await openChats(page, app, hub);
  await expect(panel(page)).toContainText(
    /SmolLM2 135M.*Downloads 271 MB from 127.*Apache-2.0.*Scoring takes.*weak stand-in/,
  );
  expect(hub.downloads).toEqual([]);

  hub.mishap = 'stall';
  await button(page, 'Download and score').click();
  await expect.poll(() => hub.downloads.at(-1)?.file).toBe('model.safetensors');
  await button(panel(page), 'Cancel').click();
  hub.mishap = undefined;
  await button(page, 'Resume').click();
  await expectSource(page, 'SmolLM2 135M Instruct');
  await button(page, 'Save this run').click();

  await button(page, 'TokenTune').click();
  await expect(evidence(page)).toContainText('TokenTune also needs a reference model');
  await expect(panel(page)).toContainText(/SmolLM2 360M.*Downloads 726 MB/);
  await button(page, 'Download and score').click();
  const pair = 'SmolLM2 135M Instruct, with SmolLM2 360M Instruct as its reference';
  await expectSource(page, pair);
  await page.locator('[data-row]').first().click();
  await expect(page.locator('.tokens .special[data-mask]')).toHaveText('<|im_end|>');
  await button(page.getByRole('dialog'), 'Close').click();

  const shown = indicesIn(String(await exported(page, '.txt')));
  const flags = ['--model', 'smollm2', '--reference-model', 'smollm2-360m'];
  const command = app.run('select', 'chats.jsonl', '-m', 'tokentune', '-b', '10%', ...flags);
  expect([shown.length, shown]).toEqual([4, indicesIn(command.stdout)]);

  await expect(page.getByText(/^Saved/)).toBeVisible();
  await hub.close();
  await app.launch('--resume');
  await expectSource(page, pair);
  await button(page, 'Use the built-in model').click();
  await expect(evidence(page)).toContainText('weak stand-in');
  await button(page, /^Perplexity window at/).click();
  await expectSource(page, 'SmolLM2 135M Instruct');
});

test('a Hub id can be typed in, and a project asks before it downloads that again', async ({
  page,
  app,
  hub,
}) => {
  hub.models['someone/tiny'] = tinyLanguageModel();
  await openChats(page, app, hub);
  await button(page, 'Other model…').click();
  await page.getByLabel('Model', { exact: true }).selectOption('other');
  const typed = page.getByLabel('Model id or folder');
  for (const [name, cause] of [
    ['someone/else', 'there is no such model'],
    [app.path('winnow-data'), 'has no model.safetensors'],
  ]) {
    await typed.fill(name);
    await typed.press('Enter');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText(cause);
  }
  await typed.fill(' someone/tiny ');
  await typed.press('Enter');
  await expectSource(page, 'someone/tiny');
  const { recipe } = JSON.parse(String(await exported(page, '.json')));
  expect(recipe.parameters.model).toBe(`someone/tiny@${hub.head}`);

  await expect(page.getByText(/^Saved/)).toBeVisible();
  rmSync(app.path('models'), { recursive: true });
  hub.downloads = [];
  await app.launch('--resume');
  await expect(evidence(page)).toContainText('someone/tiny is not on this computer');
  await button(page, 'Compare').click();
  await page.getByRole('checkbox', { name: 'Perplexity window' }).check();
  await button(page, 'Run the comparison').click();
  await expect(page.getByRole('alert')).toContainText('someone/tiny is not on this computer');
  expect(hub.downloads).toEqual([]);
  await button(panel(page), 'Download and score').click();
  await expect(panel(page)).not.toContainText('not on this computer');
  await button(page, 'Select').click();
  await expect.poll(() => keptCount(page)).toBe(4);

  await hub.close();
  await button(page, 'Use the built-in model').click();
  await button(page, 'Download and score').click();
  await expect(panel(page)).toContainText(/cannot be reached.*Now: the built-in model/);
});
