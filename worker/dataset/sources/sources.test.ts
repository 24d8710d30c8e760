import { gzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { npyOf, open, tableOf, writeFiles } from '../../curation.fixture.ts';
import { hdf5Of } from '../../formats/hdf5/hdf5.fixture.ts';
import { encodeNpy } from '../../formats/npy-write.ts';

const read = (files, options) => tableOf(writeFiles(files), options);
const integers = (...values) => encodeNpy(BigInt64Array.from(values, BigInt), [values.length]);
const three = npyOf([
  [1.5, 2],
  [3, 4],
  [5, 6],
]);
const two = npyOf([
  [7.5, 8],
  [9, 10],
]);

describe('joins', () => {
  test('vectors, metadata by position, and labels by id in another order', async () => {
    const { cells, roles, warnings } = await read({
      'labels.csv': 'id,label\nc,fox\na,cat\n',
      'x.npy': three,
      'meta.jsonl': '{"id":"a"}\n{"id":"b"}\n{"id":"c"}\n',
    });
    expect(cells).toEqual({
      x: ['[1.5, 2]', '[3, 4]', '[5, 6]'],
      id: ['a', 'b', 'c'],
      label: ['cat', '', 'fox'],
    });
    expect(roles).toEqual({ x: 'vector', id: 'id', label: 'label' });
    expect(warnings).toEqual([
      expect.stringMatching(/labels.csv was joined by id. 1 of the 3 rows/),
    ]);
  });

  test('files of equal length are still joined by id', async () => {
    const { cells } = await read({
      'a.csv': 'id,p,q\n1,0.5,1\n2,0.7,2\n',
      'b.csv': 'id,label\n2,dog\n1,cat\n',
    });
    expect(cells.label).toEqual(['cat', 'dog']);
  });

  test('any column can be named as the id', async () => {
    const files = { 'a.csv': 'sku,p,q\nk,0.5,1\nm,0.7,2\n', 'b.csv': 'sku,label\nm,dog\nk,cat\n' };
    expect((await read(files, { roles: [{ column: 'sku', role: 'id' }] })).cells.label).toEqual([
      'cat',
      'dog',
    ]);
  });

  test('an id that stands twice is refused by name', async () => {
    const files = {
      'a.csv': 'id,p,q\n1,0.5,1\n2,0.7,2\n',
      'b.csv': 'id,label\n2,dog\n1,cat\n2,fox\n',
    };
    await expect(read(files)).rejects.toThrow('b.csv, row 2: "2" stands twice in id');
  });

  test('a projector pair is a vector and its words', async () => {
    const { roles, cells } = await read({
      'vecs.tsv': '0.1\t0.2\n0.3\t0.4\n0.5\t0.6\n',
      'meta.tsv': 'the\nof\nnews\n',
    });
    expect(Object.values(roles)).toEqual(['vector', 'vector', 'text']);
    expect(Object.values(cells)[2]).toEqual(['the', 'of', 'news']);
  });
});

describe('shards', () => {
  test("a folder's shards follow one another by number, and its paperwork is passed over", async () => {
    const { cells } = await read({
      'set/part-10.jsonl': '{"p":3,"label":"c","late":true}\n',
      'set/part-2.jsonl.gz': gzipSync(Buffer.from('{"p":2,"label":7}\n')),
      'set/part-1.jsonl': '{"p":1,"label":"a"}\n',
      'set/dataset_info.json': '{"description":""}',
      'set/README.txt': 'About',
    });
    expect(cells).toEqual({ p: ['1', '2', '3'], label: ['a', '7', 'c'], late: ['', '', 'true'] });
  });

  test('numbered arrays are stacked before their labels are joined', async () => {
    const { summary } = await open({
      'emb_0.npy': three,
      'emb_1.npy': two,
      'y.npy': integers(0, 1, 0, 1, 1),
    });
    expect(summary).toMatchObject({ rowCount: 5, dimensions: 2, label: 'y' });
  });
});

describe('splits', () => {
  const arrays = {
    'x_test.npy': two,
    'y_test.npy': integers(1, 0),
    'x_train.npy': three,
    'y_train.npy': integers(0, 1, 1),
  };

  test.each([
    ['files', arrays],
    [
      'arrays of an .npz',
      { 'all.npz': zipSync({ ...arrays, 'class_ids.npy': npyOf([[1, 2, 3]]) }) },
    ],
  ])('train and test %s: test rows come last and are never selected', async (_name, files) => {
    const curation = await open(files);
    expect(curation.summary).toMatchObject({ label: 'y', splits: { train: 3, test: 2 } });
    expect([...curation.summary.labels]).toEqual([0, 1, 1, 1, 0]);
    expect([
      ...(await curation.select({ method: 'random', budget: { percent: 100 } })).kept,
    ]).toEqual([0, 1, 2]);
  });

  test('a test file can have any name, and need have no labels', async () => {
    const [x, labelsFile, other] = writeFiles({
      'x.npy': three,
      'y.txt': 'a\nb\na\n',
      'later.npy': two,
    });
    const { cells } = await tableOf([x], { labelsFile, testFiles: [other] });
    expect(cells).toMatchObject({
      y: ['a', 'b', 'a', '', ''],
      split: ['train', 'train', 'train', 'test', 'test'],
    });
    expect(cells.x[3]).toBe('[7.5, 8]');
  });

  test('sparse files of different widths are padded, and one JSON file can hold both splits', async () => {
    const sparse = await read({ 'train.svm': '1 1:2 3:4\n0 2:1\n', 'test.svm': '1 1:5\n0 2:6\n' });
    expect(sparse.cells.features).toEqual(['[2, 0, 4]', '[0, 1, 0]', '[5, 0, 0]', '[0, 6, 0]']);
    const both = {
      test: [{ p: 3, label: 'a' }],
      train: [
        { p: 1, label: 'a' },
        { p: 2, label: 'b' },
      ],
    };
    expect((await read({ 'a.json': JSON.stringify(both) })).cells).toMatchObject({
      p: ['1', '2', '3'],
      split: ['train', 'train', 'test'],
    });
  });

  test('unnamed arrays of two lengths are a training and a test split', async () => {
    const unnamed = {
      'arr_0.npy': three,
      'arr_1.npy': integers(0, 1, 1),
      'arr_2.npy': two,
      'arr_3.npy': integers(1, 0),
    };
    const { cells } = await read({ 'a.npz': zipSync(unnamed) });
    expect(Object.keys(cells)).toEqual(['arr_0', 'arr_1', 'split']);
    expect([cells.arr_1.join(''), cells.split[3]]).toEqual(['01110', 'test']);
  });

  test('a test file on its own, or with its labels, is the data', async () => {
    const { summary } = await open({ 'test.npy': three, 'labels.txt': 'a\nb\na\n' });
    expect(summary).toMatchObject({ label: 'labels', splits: { train: 3, test: 0 } });
  });

  test('a split column holds rows out where they stand', async () => {
    const curation = await open({
      'a.csv': 'p,label,split\n1.5,a,val\n2,a,train\n3,b,TEST\n4,b,train\n',
    });
    expect(curation.summary.splits).toEqual({ train: 2, validation: 1, test: 1 });
    expect([...(await curation.select({ method: 'random', budget: { count: 2 } })).kept]).toEqual([
      1, 3,
    ]);
  });

  test('vectors of another width are refused with both', async () => {
    await expect(open({ 'train.npy': three, 'test.npy': npyOf([[1, 2, 3]]) })).rejects.toThrow(
      /test.npy.*vector of 3.*train.npy.*vector of 2/,
    );
  });

  test('labels of the wrong length inside an .npz are an error, not a side array', async () => {
    await expect(
      open({ 'a.npz': zipSync({ 'x.npy': three, 'y.npy': integers(0) }) }),
    ).rejects.toThrow(/has 1 row.*has 3/);
  });
});

test('in a folder, a PyTorch or HDF5 file is data unless its name says otherwise', async () => {
  const vectors = await hdf5Of((file) =>
    file.create_dataset({ name: 'x', data: [1, 2, 3, 4], shape: [2, 2] }),
  );
  const columnsOf = async (files) => Object.keys((await tableOf(writeFiles(files))).cells).sort();
  const others = { 'a/labels.csv': 'label\np\nq\n', 'a/pretrained.pt': '\0', 'a/cache.h5': '\0' };
  expect(await columnsOf({ 'a/embeddings.h5': vectors, ...others })).toEqual(['label', 'x']);
  expect(await columnsOf({ 'a/digits.h5': vectors })).toEqual(['x']);
});
