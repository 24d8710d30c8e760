import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { blobs, npyOf } from '../../worker/curation.fixture.ts';
import { folderWith } from '../select.fixture.ts';

const { rows, labels } = blobs({ count: 20, width: 3, classes: 2 });
const data = { 'x.npy': npyOf(rows), 'y.txt': `${labels.join('\n')}\n` };
const made = folderWith(data);
await made.select('@x.npy --labels @y.txt -m random -b 5 -o @kept.npz --save-recipe @r.json');
const text = made.read('r.json');
const recipe = JSON.parse(text);

async function refusal(line, files) {
  const { select, path } = folderWith(files);
  const { kind, message } = await select(`-o @out.txt ${line}`).catch((error) => error);
  expect(existsSync(path('out.txt'))).toBe(false);
  expect(message).not.toContain('\n');
  return `${kind}: ${message}`;
}

test.each([
  [{ 'x.npy': data['x.npy'] }, '', /^input: r.json needs y.txt, which is neither beside it/],
  [{ ...data, 'y.txt': '0\n' }, '', /^input: .*y.txt .*it has changed/],
  [{ ...data, 'new/y.txt': '0\n' }, ' @new/y.txt', /^input: .*new.y.txt .*it has changed/],
  [{ ...data, 'z.txt': '0\n' }, ' @z.txt', /^input: .*z.txt has the content of none.*x.npy, y.txt/],
  [data, ' @absent.npy', /^input: .*absent.npy: there is no such file/],
])('a missing or changed input is named (%#)', async (files, given, message) => {
  expect(await refusal(`--recipe @r.json${given}`, { ...files, 'r.json': text })).toMatch(message);
});

test.each([
  '--method kcenter',
  '--budget 6',
  '--seed 1',
  '--set quota.0=3',
  '--pin-in 1',
  '--pin-out 1',
  '--no-label',
  '--ignore x',
  '--no-header',
  '--unnest',
  '--scaling shared',
  '--encoder minilm',
  '--edits @y.txt',
  '--test-labels @y.txt',
  '--save-recipe @r.json',
])('%s beside a recipe is bad usage', async (flag) => {
  const message = await refusal(`--recipe @r.json ${flag}`, { ...data, 'r.json': text });
  expect(message).toMatch(/^usage: /);
  expect(message).toContain(flag.split(' ')[0].slice(2));
});

const withFields = (fields) => JSON.stringify({ ...recipe, ...fields });
const [input] = recipe.inputs;

test.each([
  [text.replace('"seed": 0,', '"seed": 0'), /, line \d\d: the JSON is damaged/],
  [text.slice(0, 200), /the JSON is damaged/],
  ['0\n3\n', / carries no recipe.*--save-recipe/],
  ['[{"a": 1}]', / carries no recipe/],
  ['{"name": "x"}', / carries no recipe/],
  ['{"recipe": null}', /, recipe: expected object/],
  [withFields({ seed: '7' }), /, recipe.seed: expected number/],
  [withFields({ sead: 7, winnow: '9.0.0' }), /"sead".*written by Winnow 9.0.0/],
  [withFields({ method: 'best' }), /, recipe.method: .*no selection method "best"/],
  [withFields({ budget: 'half' }), /, recipe.budget: "half" is not a budget/],
  [withFields({ budget: null }), /, recipe.budget: .*Give a budget/],
  [withFields({ parameters: { depth: 1 } }), /, recipe.parameters: .*"depth"/],
  [
    withFields({ method: 'tokentune', parameters: { signals: '/a/b' } }),
    /parameters.signals: it is not among/,
  ],
  [withFields({ inputs: [{ ...input, file: '../x.npy' }] }), /inputs.0.file: .*without its folder/],
  [withFields({ inputs: [{ ...input, sha256: 'abc' }] }), /inputs.0.sha256: expected a SHA-256/],
  [withFields({ edits: [{ drop: [-1] }] }), /, recipe.edits.0.drop.0: /],
  [withFields({ export: { ...recipe.export, format: 'txt' } }), /, recipe.export: .*subset as txt/],
  [withFields({ columns: { label: ['z'] } }), /, recipe.columns: the data has no column "z"/],
  [withFields({ epochs: 3 }), /recipe of a schedule/],
])('a malformed recipe is refused with the place and the cause (%#)', async (content, cause) => {
  const message = await refusal('--recipe @r.json', { ...data, 'r.json': content });
  expect(message).toMatch(/^input: r.json/);
  expect(message).toMatch(cause);
});

test('a recipe that PowerShell has redirected is read', async () => {
  const content = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { select, read } = folderWith({ ...data, 'r.json': content });
  await select('--recipe @r.json -o @again.npz');
  expect(read('again.npz')).toBe(made.read('kept.npz'));
});

test('an export that carries a recipe opens as data without a word about it', async () => {
  expect(await made.select('@kept.npz -m random -b 2 -o @out.txt')).not.toContain('recipe');
});

test('the sample refuses a split rather than pass it over', async () => {
  expect(await refusal('sample --test @x.npy -m random -b 2', data)).toMatch(/^usage: The sample/);
});
