import { mkdirSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Job } from '../../worker/compute/job.ts';
import { blobs, npyOf, png } from '../../worker/curation.fixture.ts';
import { Engine } from '../../worker/engine.ts';
import { tinyMiniLm } from '../../worker/features/encoders/tiny-models.fixture.ts';
import { operations, perform } from '../../worker/operations/table.ts';
import { folderWith } from '../select.fixture.ts';

const { rows, labels } = blobs({ count: 90, width: 4, classes: 3, noise: 0.1 });
const lines = (each) => `${each.join('\n')}\n`;
const table = (from = 0, to = 90) =>
  lines([
    'sku,a,b,c,d,label',
    ...rows.map((row, at) => [`s${at}`, ...row, `c${labels[at]}`]).slice(from, to),
  ]);
const arrays = {
  'x.npy': npyOf(rows.slice(0, 60)),
  'y.txt': lines(labels.slice(0, 60)),
  'more.npy': npyOf(rows.slice(60)),
  'more.txt': lines(labels.slice(60)),
};
const topics = ['the cat sat', 'a dog ran', 'the dog sat'];
const texts = lines([
  'text,intent',
  ...labels.map((label, at) => `${topics[label]} ${at},${label}`),
]);
const pictures = {};
for (let at = 0; at < 8; at++)
  pictures[`shapes/${at % 2 ? 'red' : 'blue'}/${at}.png`] = await png(30 * at, 0, 200 - 20 * at);
const encoder = Object.fromEntries(
  Object.entries(tinyMiniLm()).map(([name, content]) => [`models/tiny/${name}`, content]),
);
const SAME = 'These are the same rows';

const files = {
  ...arrays,
  ...pictures,
  'a.csv': table(),
  'first.csv': table(0, 60),
  'second.csv': table(60),
  'texts.csv': texts,
  'euro.csv': table().replaceAll(',', ';').replaceAll('.', ',').replace(/.*\n/, ''),
  'skus.csv': lines(['sku,kind', ...labels.map((label, at) => `s${at},k${label}`).reverse()]),
  'edits.csv': 'index,label\n3,c1\n4,new class\n',
  'nested.jsonl': lines(
    labels.slice(0, 12).map((_, at) =>
      JSON.stringify({
        problem: `What is ${at} and one?`,
        generations: [`It is ${at + 1} I think`, `Maybe it is ${at}`],
      }),
    ),
  ),
};

test.each([
  ['json', '@a.csv -m kcenter -b 12.5% --seed 7 --pin-in 3,4 --pin-out 5'],
  ['json', '@a.csv -m random -b 20 --set quota.c1=9 --id sku --export ids --dropped'],
  ['parquet', '@a.csv -m bws -b 20 --set score=d --edits @edits.csv'],
  ['parquet', '@a.csv -m herding -b 9 --export table --features a,b --scaling shared'],
  ['npz', '@x.npy --labels @y.txt --test @more.npy --test-labels @more.txt -m kmeans -b 6'],
  ['npz', '@y.txt @x.npy --labels @y.txt -m random -b 6'],
  ['json', '@first.csv --validation @second.csv -m kcenter -b 9 --no-label'],
  ['json', '@a.csv @skus.csv --id sku --label kind -m random -b 9'],
  ['json', '@euro.csv --no-header --decimal , --encoding windows-1252 -m kcenter -b 9'],
  ['parquet', '@texts.csv -m facility-location -b 9'],
  ['json', '@nested.jsonl --unnest-all -m random -b 5'],
  ['json', '@shapes -m kcenter -b 4 --export files'],
])('a .%s export repeats itself: %s', async (end, line) => {
  const { select, read, folder } = folderWith(files);
  await select(`${line} -o @kept.${end}`);
  expect(await select(`--recipe @kept.${end} -o @again.${end}`)).toContain(SAME);
  expect(read(`again.${end}`)).toBe(read(`kept.${end}`));
  expect(read(`kept.${end}`)).not.toContain(folder);
});

test.each([
  ['.txt', '@a.csv --dropped'],
  ['.npy', '@a.csv'],
  ['.csv', '@a.csv --export subset --edits @edits.csv'],
  ['.jsonl', '@a.csv --export table'],
  ['.zip', '@shapes'],
  ['/', '@shapes'],
])('a saved recipe repeats a %s export, also beside its own flags: %s', async (end, line) => {
  const { select, read } = folderWith(files);
  await select(`${line} -m random -b 4 --seed 3 -o @kept${end} --save-recipe @r.json`);
  await select(`--recipe @r.json -o @again${end} --save-recipe @r2.json`);
  await select(
    `${line.replace(/ --edits.*/, '')} -m random -b 4 --seed 3 --recipe @r.json -o @third${end}`,
  );
  expect([read(`again${end}`), read(`third${end}`)]).toEqual([
    read(`kept${end}`),
    read(`kept${end}`),
  ]);
  expect(read('r2.json')).toBe(read('r.json'));
});

test("the window's export repeats itself, with the edits that held", async () => {
  const { select, read, path } = folderWith(files);
  const engine = new Engine([path('a.csv')], { threads: 0, cache: false });
  const call = (name, request) =>
    perform(engine, name, operations[name].request.parse(request), new Job(), () => {});
  await call('open', { roles: [{ role: 'ignore', column: 'a' }], labelled: true });
  const relabel = [{ origin: 'curator', label: 'new', rows: [7, 8] }];
  for (const step of [{ edit: { drop: [1], relabel } }, { edit: { drop: [2] } }, 'undo'])
    await call('edit', { step });
  const run = { method: 'herding', budget: { percent: 100 / 3 }, pins: { out: [], in: [] } };
  const choice = { side: 'kept', content: 'subset', format: 'parquet' };
  await call('export', { run, ...choice, path: path('kept.parquet') });
  await select('--recipe @kept.parquet -o @again.parquet');
  expect(read('again.parquet')).toBe(read('kept.parquet'));
});

test('the sample needs no file', async () => {
  const { select, read } = folderWith({ 'labels.csv': 'label\nother\n' });
  await select('sample -m random -b 5 -o @kept.json');
  expect(await select('--recipe @kept.json -o @again.json')).toContain('corrupted on purpose');
  expect(read('again.json')).toBe(read('kept.json'));
});

test('renamed inputs are known by their content, and read under their old names', async () => {
  const old = { 'x_train.npy': arrays['x.npy'], 'x_test.npy': arrays['more.npy'] };
  const { select, read, path } = folderWith(old);
  await select('@x_train.npy @x_test.npy -m kcenter -b 5 -o @kept.npz');
  renameSync(path('x_train.npy'), path('test.txt'));
  renameSync(path('x_test.npy'), path('train.txt'));
  await select('@train.txt @test.txt --recipe @kept.npz -o @again.npz');
  expect(read('again.npz')).toBe(read('kept.npz'));
  await expect(select('@train.txt @test.txt --recipe @kept.npz -o @test.txt')).rejects.toThrow(
    'own files',
  );
});

test('a renamed folder is found, and so are the pictures beside a renamed table', async () => {
  const list = lines(['file', ...Object.keys(pictures)]);
  const { select, read, path } = folderWith({ ...pictures, 'list.csv': list });
  for (const name of ['list.csv', 'shapes']) {
    await select(`@${name} -m kcenter -b 3 -o @kept.json`);
    renameSync(path(name), path(`new-${name}`));
    await select(`@new-${name} --recipe @kept.json -o @again.json`);
    expect(read('again.json')).toBe(read('kept.json'));
  }
});

test('DATA may be the folder that holds the inputs', async () => {
  const { select, read } = folderWith({ 'in/x.npy': arrays['x.npy'], 'in/y.txt': arrays['y.txt'] });
  await select('@in/x.npy --labels @in/y.txt -m random -b 5 -o @kept.json');
  for (const data of ['@in', '@in/x.npy']) {
    await select(`${data} --recipe @kept.json -o @again.json`);
    expect(read('again.json')).toBe(read('kept.json'));
  }
});

test("an encoder's folder is an input like any other", async () => {
  const { select, read, write, folder } = folderWith({ ...encoder, 'texts.csv': texts });
  await select('@texts.csv --encoder @models/tiny -m kcenter -b 5 -o @kept.json');
  expect(read('kept.json')).not.toContain(folder);
  await expect(select('--recipe @kept.json')).rejects.toThrow(/needs tiny.*--encoder/);
  const repeat = () => select('--recipe @kept.json --encoder @models/tiny -o @again.json');
  await repeat();
  expect(read('again.json')).toBe(read('kept.json'));
  write('models/tiny/config.json', '{}');
  await expect(repeat()).rejects.toThrow('it has changed');
});

test("a parameter's file is found where its flag says", async () => {
  const records = [0, 1, 2, 3].map((at) => ({
    prompt: `Say a word for ${at}`,
    response: `Here is word ${at}`,
  }));
  const signals = [3, 1, 4, 2].map((loss, id) => ({
    id,
    target: [1, 1],
    logprob: [-loss, -1],
    ref_logprob: [-1, -1],
  }));
  const { select, read, path } = folderWith({
    'talk.jsonl': lines(records.map((each) => JSON.stringify(each))),
    'signals.jsonl': lines(signals.map((each) => JSON.stringify(each))),
  });
  await select('@talk.jsonl -m tokentune -b 2 --signals @signals.jsonl -o @kept.parquet');
  mkdirSync(path('away'));
  renameSync(path('signals.jsonl'), path('away/other.jsonl'));
  await select('--recipe @kept.parquet --signals @away/other.jsonl -o @again.parquet');
  expect(read('again.parquet')).toBe(read('kept.parquet'));
});

test('the same selection can be written in another form', async () => {
  const { select, read } = folderWith(files);
  await select('@a.csv -m kcenter -b 5 -o @kept.json');
  for (const form of [
    '-o @X.txt',
    '-o @X.parquet',
    '--export table -o @X.csv',
    '--dropped -o @X.json',
  ]) {
    await select(`@a.csv -m kcenter -b 5 ${form}`);
    await select(`--recipe @kept.json ${form.replace('X', 'Y')}`);
    const [, end] = form.split('X');
    expect(read(`Y${end}`)).toBe(read(`X${end}`));
  }
});

test('another version or device is told, and whether the rows are the same', async () => {
  const { select, read, write } = folderWith(files);
  await select('@a.csv -m random -b 5 -o @kept.json');
  const list = JSON.parse(read('kept.json'));
  const repeat = (changes) => {
    write('other.json', JSON.stringify({ ...list, recipe: { ...list.recipe, ...changes } }));
    return select('--recipe @other.json -o @again.json');
  };
  expect(await repeat({})).not.toMatch(/warning: (other|These)/);
  expect(await repeat({ winnow: '0.0.1', device: 'abacus' })).toMatch(
    /warning: .*Winnow 0\.0\.1.*\nwarning: .*on abacus, and this on cpu.*\nThese are the same rows/,
  );
  expect(await repeat({ seed: 1 })).toContain('warning: These are not the same rows');
});

test('an early recipe is repeated from its columns, and from the flags for its files', async () => {
  const { select, read, write } = folderWith(files);
  const makeEarly = async (line) => {
    await select(`${line} -m kcenter -b 9 -o @kept.json`);
    const { recipe, ...list } = JSON.parse(read('kept.json'));
    const inputs = recipe.inputs.map(({ file, sha256 }) => ({ file, sha256 }));
    const early = {
      ...recipe,
      inputs,
      reading: { scaling: 'auto' },
      export: undefined,
      kept: undefined,
    };
    write('early.json', JSON.stringify({ recipe: early, ...list }));
  };
  const repeat = (flags = '') => select(`--recipe @early.json -o @again.json${flags}`);
  for (const line of [
    '@x.npy --labels @y.txt',
    '@a.csv @skus.csv --id sku --label kind --features a,c',
  ]) {
    await makeEarly(line);
    expect(await repeat()).toContain(SAME);
  }
  await makeEarly('@first.csv --test @second.csv');
  await expect(repeat()).rejects.toThrow(/no column "split".*--test/);
  expect(await repeat(' --test @second.csv')).toContain(SAME);
});

test.each([
  ['bws', { extractor: false, ranking: 'per-class' }],
  ['el2n', { skipErrors: false }],
])('a recipe for %s from before %j keeps its rows', async (method, earlier) => {
  const { select, read, write } = folderWith(files);
  const settings = Object.entries(earlier).map((pair) => `--set ${pair.join('=')}`);
  await select(`@a.csv -m ${method} -b 30 ${settings.join(' ')} -o @a.txt --save-recipe @r.json`);
  const without = (name, value) => (name in earlier ? undefined : value);
  write('r.json', JSON.stringify(JSON.parse(read('r.json')), without));
  expect(await select('--recipe @r.json -o @again.txt')).toContain(SAME);
});
