import { readFileSync, renameSync, rmSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { startTinyHub } from '../worker/features/encoders/hub/stand-in-hub.fixture.ts';
import { writeModel } from '../worker/features/encoders/tiny-models.fixture.ts';
import { chats } from '../worker/signals/local/local.fixture.ts';
import { tinyCatalogue, tinyLanguageModel } from '../worker/signals/local/tiny-models.fixture.ts';
import { workspace } from './winnow.fixture.ts';

const hub = await startTinyHub();
Object.assign(hub.models, tinyCatalogue(), { 'someone/tiny': tinyLanguageModel(9) });
const space = workspace().withEnvironment({ HF_ENDPOINT: hub.url });
afterAll(() => Promise.all([hub.close(), space.remove()]));
space.write('chats.jsonl', chats.map((each) => `${JSON.stringify(each)}\n`).join(''));

/** The hub answers from this process, which must therefore not wait. */
async function run(...words) {
  const running = await space.start(...words);
  const [status] = await running.exited;
  return { status, stderr: running.stderr };
}

const select = (...words) => run('select', 'chats.jsonl', '-b', '6', ...words);
const recipeIn = (name) => JSON.parse(readFileSync(space.path(name), 'utf8'));

test('a recipe names the very weights, and only the command line downloads them', async () => {
  const models = ['--model', 'someone/tiny', '--reference-model', 'smollm2-360m'];
  const first = await select('-m', 'rho-loss', ...models, '--save-recipe', 'hub.json');
  expect(first.stderr).toContain('someone/tiny, with SmolLM2 360M Instruct as its reference');
  expect(JSON.stringify(recipeIn('hub.json'))).toContain(`"model":"someone/tiny@${hub.head}"`);

  rmSync(space.path('models'), { recursive: true });
  hub.downloads.length = 0;
  expect((await run('select', '--recipe', 'hub.json')).stderr).toContain('has not been downloaded');
  expect(hub.downloads).toEqual([]);
  expect((await run('select', '--recipe', 'hub.json', ...models)).stderr).toContain(
    'the same rows as',
  );
});

test("a recipe knows a model's folder by its content, even under an id's name", async () => {
  writeModel(space.path('gpt2'), tinyLanguageModel(5));
  await select('-m', 'perplexity', '--model', './gpt2', '--save-recipe', 'own.json');
  expect(JSON.stringify(recipeIn('own.json'))).toContain('"model":"./gpt2"');
  renameSync(space.path('gpt2'), space.path('moved'));
  const again = await run('select', '--recipe', 'own.json', '--model', 'moved');
  expect(again.stderr).toContain('These are the same rows');
  writeModel(space.path('gpt2'), tinyLanguageModel(6));
  expect((await run('select', '--recipe', 'own.json')).stderr).toContain('it has changed');
});

test('compare gives each method the models that it takes', async () => {
  const flags = [
    '--methods',
    'perplexity,rho-loss',
    '--budgets',
    '50%',
    '--seeds',
    '1',
    '-o',
    'out.html',
  ];
  const models = ['--model', 'distilgpt2', '--reference-model', 'gpt2'];
  const { status, stderr } = await run('compare', 'chats.jsonl', ...flags, ...models);
  expect(status, stderr).toBe(0);
  expect(readFileSync(space.path('out.html'), 'utf8')).toContain(
    'DistilGPT-2, with GPT-2 as its reference',
  );
});

test('compare takes the file that a model wrote', async () => {
  await run('score', 'chats.jsonl', '--model', 'smollm2', '-o', 'own.jsonl');
  const flags = ['--methods', 'sst', '--budgets', '50%', '--seeds', '1', '-o', 'file.html'];
  await run('compare', 'chats.jsonl', ...flags, '--signals', 'own.jsonl');
  expect(readFileSync(space.path('file.html'), 'utf8')).toMatch(/token signals in \S*own\.jsonl/);
});

test.each([
  [['-m', 'tokentune', '--model', 'smollm2'], 'Give a reference model too, such as smollm2-360m.'],
  [['-m', 'rho-loss', '--reference-model', 'gpt2'], 'A reference model needs a model'],
  [['-m', 'lark', '--model', 'smollm2', '--signals', 'x.jsonl'], 'not both'],
  [['-m', 'random', '--signals', 'x.jsonl'], 'Nothing here can use token signals'],
  [['-m', 'random', '--model', 'smollm2'], 'Nothing here can use a language model'],
])('%j is refused before anything is downloaded', async (words, message) => {
  hub.downloads.length = 0;
  expect(await select(...words)).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  expect(hub.downloads).toEqual([]);
});
