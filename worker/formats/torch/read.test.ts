import { expect, test } from 'vitest';
import { damaged, expectTablesOrRefusal, readAll, zipOf } from '../arrays/arrays.fixture.ts';
import { bytesOf, valuesOf } from '../files.fixture.ts';

// Pieces of a pickle, one character a byte.
const int = (value) => `K${String.fromCharCode(value)}`;
const text = (value) => `X${String.fromCharCode(value.length)}\0\0\0${value}`;
const tuple = (...items) => `(${items.join('')}t`;
const call = (module, name, ...args) => `c${module}\n${name}\n${tuple(...args)}R`;
const dictionary = (items) =>
  `}(${Object.entries(items)
    .map(([key, value]) => text(key) + value)
    .join('')}u`;

function tensor(shape, strides, { offset = 0, type = 'Float', count = 6 } = {}) {
  const storage = `${tuple(text('storage'), `ctorch\n${type}Storage\n`, text('0'), text('cpu'), int(count))}Q`;
  const axes = [shape, strides].map((sizes) => tuple(...sizes.map(int)));
  return call('torch._utils', '_rebuild_tensor_v2', storage, int(offset), ...axes);
}

const floats = bytesOf(Float32Array.of(1, 2, 3, 4, 5, 6));
const pickled = (value) => Buffer.from(`\x80\x02${value}.`, 'latin1');
const saved = (value, storage = floats) =>
  zipOf({ 'a/data.pkl': pickled(value), 'a/data/0': storage }, 0);

function legacy(value) {
  const magic = '\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19';
  const pickles = [magic, int(1), '}', value, tuple(text('0'))].map(pickled);
  return Buffer.concat([...pickles, bytesOf(BigInt64Array.of(6n)), floats]);
}

const columnsOf = async (content) =>
  Object.assign({}, ...(await readAll('a.pt', content)).map(valuesOf));
const views = dictionary({
  rows: tensor([2, 3], [3, 1]),
  transposed: tensor([3, 2], [1, 3]),
  cut: tensor([2, 2], [3, 1], { offset: 1 }),
  expanded: tensor([2, 2], [1, 0], { offset: 4 }),
});

test.each([
  ['a zip', saved(views)],
  ['the legacy form', legacy(views)],
])('views of one storage in %s each have their own values', async (_name, content) => {
  expect(await columnsOf(content)).toEqual({
    rows: [1, 2, 3, 4, 5, 6],
    transposed: [1, 4, 2, 5, 3, 6],
    cut: [2, 3, 5, 6],
    expanded: [5, 5, 6, 6],
  });
});

test('bfloat16 values are read, also where their first bytes look like gzip', async () => {
  const storage = bytesOf(Uint16Array.of(0x8b1f, 0x3fc0));
  const content = saved(tensor([2], [1], { type: 'BFloat16', count: 2 }), storage);
  expect(await columnsOf(content)).toEqual({ a: [-1.2421875 * 2 ** -105, 1.5] });
});

test.each([
  [call('os', 'system', text('true')), 'it needs the Python code "os.system" to load'],
  [call('builtins', 'constructor'), 'it needs the Python code "builtins.constructor" to load'],
  [dictionary({ 'fc.weight': tensor([2, 3], [3, 1]) }), 'this is a model, not data'],
  [tensor([3, 3], [3, 1]), "the PyTorch file is damaged: a tensor's shape is malformed"],
  [
    tensor([3, 3], [3, 1], { count: 9 }),
    "the PyTorch file is damaged: a tensor's values are missing",
  ],
  [']q\0h\0a', 'the PyTorch file is damaged: it is nested too deeply'],
])('what is not plain data is refused (%#)', async (value, cause) => {
  await expect(columnsOf(saved(value))).rejects.toThrow(`a.pt: ${cause}`);
});

test('Portuguese text is still text', async () => {
  expect(await columnsOf('text\nbom dia\nboa noite\n')).toEqual({ text: ['bom dia', 'boa noite'] });
});

test('damage to the pickle gives tables or a clear error', () =>
  expectTablesOrRefusal('a.pt', damaged(legacy(views))));
