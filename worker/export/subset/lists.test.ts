import { expect, test } from 'vitest';
import { encodeNpy } from '../../formats/npy-write.ts';
import type { ImageColumn } from '../../formats/table.ts';
import { withExport } from '../recipe.ts';
import { exported, numbers, recipe, selection, texts } from './exportable.fixture.ts';

const many = Array.from({ length: 70_000 }, (_, row) => row);

test.each([[[]], [[0, 2]], [many]])('indices in each format (%#)', async (indices) => {
  const source = selection([numbers('x', many)], indices);
  const lines = indices.map((index) => `${index}\n`).join('');
  const choice = { content: 'indices', format: 'json', side: 'kept' } as const;
  const carried = withExport(recipe, choice, Int32Array.from(indices));
  const json = JSON.stringify(
    { recipe: carried, rows: many.length, side: 'kept', indices },
    null,
    2,
  );
  const npy = encodeNpy(BigInt64Array.from(indices, BigInt), [indices.length]);
  expect((await exported(source, 'indices', 'txt')).text).toBe(lines);
  expect((await exported(source, 'indices', 'csv')).text).toBe(`index\n${lines}`);
  expect((await exported(source, 'indices', 'json')).text).toBe(`${json}\n`);
  expect((await exported(source, 'indices', 'npy')).bytes.equals(npy)).toBe(true);
});

test('ids keep their spelling, and a missing one keeps its place', async () => {
  const idColumn = texts('sku', ['007', 'x', null, '9007199254740993']);
  const source = selection([idColumn], [0, 2, 3], { idColumn });
  expect((await exported(source, 'ids', 'csv')).text).toBe('sku\n007\n""\n9007199254740993\n');
  const { text, warnings } = await exported(source, 'ids', 'json');
  expect(JSON.parse(text)).toMatchObject({ recipe, ids: ['007', null, '9007199254740993'] });
  expect(warnings).toEqual([expect.stringContaining('1 row (the first is row 2)')]);
});

test('a path with a line break goes in a CSV but not in a .txt', async () => {
  const pictures = { kind: 'image', name: 'image', values: ['a.png', 'b\n.png'] } as ImageColumn;
  const source = selection([pictures], undefined, { pictures });
  await expect(exported(source, 'files', 'txt')).rejects.toThrow(/Row 1: .* line break/);
  expect((await exported(source, 'files', 'csv')).text).toBe('file\na.png\n"b\n.png"\n');
});
