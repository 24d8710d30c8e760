import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetReadObjects } from 'hyparquet';
import { expect, test, vi } from 'vitest';
import { lossesOf, openSignalled } from '../../methods/language/signals.fixture.ts';
import { findMethod } from '../../methods/registry.ts';
import { emptyFolder } from './exportable.fixture.ts';

const signalsWith = (reference) => ({
  ...lossesOf([1, 4, 2, 2], [1, reference, 2, 2]),
  target: [0, 1, 1, 1],
  tokens: ['Q', ' "a"', ',', '\n'],
  top_logprobs: [0, 0, 9, 0].map((second) => [9 - 12, second - 12]),
  lse: [12, 12, 12, 12],
});
const { curation, signals, records, runOf } = await openSignalled([
  { signals: signalsWith(3) },
  { signals: signalsWith(1) },
  {},
]);
const masks = {
  tokens: ['Q', ' "a"', ',', '\n'],
  token_labels: [0, 1, 2, 0],
  token_mask: [0, 1, 0, 0],
  signals_origin: 'signals.jsonl',
};

async function exported(content, format, count = 1, side = 'kept') {
  const path = join(emptyFolder(), `out.${format}`);
  const warnings = await curation.export(
    runOf('tokentune', count),
    { content, format, side },
    path,
  );
  return { bytes: readFileSync(path), text: readFileSync(path, 'utf8'), warnings };
}

test('the kept records carry their masks, as lists or as JSON text', async () => {
  const record = { ...records[1], ...masks };
  expect(JSON.parse((await exported('subset', 'jsonl')).text)).toEqual(record);
  expect(JSON.parse((await exported('subset', 'json')).text)).toEqual([record]);
  const file = new Uint8Array((await exported('subset', 'parquet')).bytes).buffer;
  expect(await parquetReadObjects({ file })).toEqual([
    { ...record, token_labels: [0n, 1n, 2n, 0n], token_mask: [0n, 1n, 0n, 0n] },
  ]);
  for (const content of ['subset', 'indices', 'table']) {
    const { text, warnings } = await exported(content, 'csv');
    expect([text, warnings]).toEqual([expect.stringContaining(',"[0,1,2,0]","[0,1,0,0]",'), []]);
  }
});

test("the model's own ids go with the labels, in an export and in a trainer's trial", async () => {
  const withIds = (reference) => ({ ...signalsWith(reference), token_ids: [7, 50, 0, reference] });
  const { curation, runOf } = await openSignalled([3, 1].map((r) => ({ signals: withIds(r) })));
  const [run, path] = [runOf('tokentune', 1), join(emptyFolder(), 'out.jsonl')];
  await curation.export(run, { content: 'subset', format: 'jsonl', side: 'kept' }, path);
  const expected = { input_ids: [7, 50, 0, 1], token_labels: masks.token_labels };
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject(expected);

  const given = {};
  const trainer = ({ method, folder }) => {
    given[method] = readFileSync(join(folder, 'masks.jsonl'), 'utf8');
    return 1;
  };
  const entrants = { methods: ['tokentune'], parameters: { tokentune: run.parameters } };
  await curation.compare({ ...entrants, budgets: [run.budget], seeds: 1, trainer });
  expect(JSON.parse(given.tokentune)).toMatchObject({ index: 1, ...expected });
});

test('dropped rows have no masks, and a kept row without signals has empty ones', async () => {
  const dropped = async (count) =>
    JSON.parse((await exported('subset', 'json', count, 'dropped')).text);
  expect([await dropped(1), await dropped(3)]).toEqual([[records[0], records[2]], []]);
  const { text, warnings } = await exported('subset', 'json', 3);
  expect(JSON.parse(text)[2]).toMatchObject({ tokens: null, token_mask: null });
  expect(warnings).toEqual([expect.stringContaining('1 kept row (the first is row 2)')]);
});

test.each([
  ['indices', 'txt'],
  ['indices', 'json'],
  ['subset', 'npz'],
])('%s as %s has no place for masks, and says so', async (content, format) => {
  expect((await exported(content, format)).warnings).toEqual([expect.stringContaining('no place')]);
});

test('a recipe gives the signals by name and hash, and no export replaces them', async () => {
  const { recipe } = JSON.parse((await exported('indices', 'json')).text);
  const sha256 = createHash('sha256').update(readFileSync(signals)).digest('hex');
  expect(recipe.parameters.signals).toBe('signals.jsonl');
  expect(recipe.inputs.at(-1)).toEqual({ file: 'signals.jsonl', sha256, part: 'parameter' });
  const choice = { content: 'subset', format: 'jsonl', side: 'kept' } as const;
  await expect(curation.export(runOf('tokentune', 1), choice, signals)).rejects.toThrow(
    'signals.jsonl',
  );
});

test('an export follows the latest selection, until the run or the edits change', async () => {
  await curation.select(runOf('tokentune', 1));
  const select = vi.spyOn(findMethod('subset', 'tokentune'), 'select');
  expect((await exported('indices', 'txt')).text).toBe('1\n');
  expect(select).not.toHaveBeenCalled();
  curation.edit({ edit: { drop: [1] } });
  expect((await exported('indices', 'txt')).text).toBe('0\n');
  expect((await exported('indices', 'txt', 2)).text).toBe('0\n2\n');
  select.mockRestore();
});
