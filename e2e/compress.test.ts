import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const space = workspace();
afterAll(space.remove);
space.write('animals.csv', animalsCsv(300));
const compress = (...words) => space.run('compress', 'animals.csv', '--seeds', '1', ...words);

test('the proxy is compressed alike on any threads, and its file scores as reported', () => {
  const words = ['--budget', '40%', '--set', 'attempts=2'];
  const table = compress(...words, '--threads', '1', '-o', 'a.safetensors');
  expect(table.stdout).toMatch(/Weights +plain +neurons +amplified +magnitude +uniform\n2% /);
  const json = compress(...words, '--threads', '2', '-o', 'b.safetensors', '--json');
  const { result, weights } = JSON.parse(json.stdout);
  expect(result.kept).toBeLessThanOrEqual(Math.round(0.4 * weights));
  expect(table.stdout).toContain(`accuracy ${result.accuracy.toFixed(1)}%`);
  const [a, b] = ['a', 'b'].map((name) => readFileSync(space.path(`${name}.safetensors`)));
  expect(a.equals(b)).toBe(true);

  const again = JSON.parse(compress('--model', 'a.safetensors', '--json').stdout);
  expect(again.denseAccuracy).toBe(result.accuracy);
});

test('a bad input scale is bad usage', () => {
  const { status, stderr } = compress('--model', 'a.safetensors', '--input-scale', '1/0');
  expect([status, stderr]).toEqual([2, expect.stringContaining('such as 1/255')]);
});
