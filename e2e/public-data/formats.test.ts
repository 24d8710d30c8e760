import { readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { Job } from '../../worker/compute/job.ts';
import { readTable } from '../../worker/formats/read.ts';
import { publicFile } from './public-data.fixture.ts';

const open = (name) => readTable(publicFile(name), { job: new Job() });
const columnOf = (table, name) => table.columns.find((column) => column.name === name);

const publishedRows = {
  'gsm8k/example_model_solutions.jsonl': 1319,
  'gsm8k/test.jsonl': 1319,
  'parquet/alltypes_dictionary.parquet': 2,
  'parquet/alltypes_plain.snappy.parquet': 2,
  'parquet/byte_stream_split.zstd.parquet': 300,
  'parquet/byte_stream_split_extended.gzip.parquet': 200,
  'parquet/datapage_v2.snappy.parquet': 5,
  'parquet/delta_binary_packed.parquet': 200,
  'parquet/delta_byte_array.parquet': 1000,
  'parquet/delta_encoding_optional_column.parquet': 100,
  'parquet/delta_length_byte_array.parquet': 1000,
  'parquet/digits.parquet': 1797,
  'parquet/feuilleton_embeddings.parquet': 1393,
  'parquet/financial_classification-train.arrow': 14_388,
  'parquet/flights-200k.arrow': 200_000,
  'parquet/float16_nonzeros_and_nans.parquet': 8,
  'parquet/int32_with_null_pages.parquet': 1000,
  'parquet/list_columns.parquet': 3,
  'parquet/lz4_raw_compressed.parquet': 4,
  'parquet/nested_lists.snappy.parquet': 3,
  'parquet/neuro_terms_embeddings.parquet': 295,
  'parquet/nulls.snappy.parquet': 8,
};

test('every file has its published rows', async () => {
  const found = {};
  for (const folder of ['gsm8k', 'parquet']) {
    const names = readdirSync(publicFile(folder)).filter((name) => !/^LICENSE|\.csv$/.test(name));
    for (const name of names)
      found[`${folder}/${name}`] = (await open(`${folder}/${name}`)).rowCount;
  }
  expect(found).toEqual(publishedRows);
});

test.each(['delta_binary_packed', 'delta_byte_array', 'delta_encoding_optional_column'])(
  '%s has the expected values',
  async (name) => {
    const { columns, rowCount } = await open(`parquet/${name}.parquet`);
    const csv = readFileSync(publicFile(`parquet/${name}_expect.csv`), 'utf8');
    const rows = Array.from({ length: rowCount }, (_, row) =>
      columns.map(({ values }) => (Number.isNaN(values[row]) ? '' : String(values[row] ?? ''))),
    );
    expect(rows).toEqual(Papa.parse(csv, { skipEmptyLines: true }).data.slice(1));
  },
);

test('byte stream split columns equal their plain copies', async () => {
  const table = await open('parquet/byte_stream_split_extended.gzip.parquet');
  const plain = table.columns.filter(({ name }) => name.endsWith('_plain'));
  expect(plain).toHaveLength(7);
  for (const { name, values } of plain) {
    expect(columnOf(table, name.replace('_plain', '_byte_stream_split')).values).toEqual(values);
  }
});

test('the four articles without a vector are all NaN and shift no row', async () => {
  const table = await open('parquet/feuilleton_embeddings.parquet');
  const { width, values, faults } = columnOf(table, 'embedding');
  const gaps = [...Array(table.rowCount).keys()].filter((row) =>
    values.subarray(row * width, (row + 1) * width).every(Number.isNaN),
  );
  expect([width, gaps, [...faults.keys()]]).toEqual([1024, [170, 296, 627, 999], gaps]);
  expect(values.filter(Number.isNaN)).toHaveLength(4 * 1024);
  expect(columnOf(table, 'label').values.filter((name) => name === 'fiction')).toHaveLength(649);
});

test('the other vector files have their published widths and classes', async () => {
  const digits = await open('parquet/digits.parquet');
  expect(columnOf(digits, 'data').width).toBe(64);
  expect(new Set(columnOf(digits, 'labels').values).size).toBe(10);
  const terms = await open('parquet/neuro_terms_embeddings.parquet');
  expect(columnOf(terms, 'embedding').width).toBe(384);
});

test('each of the four model solutions has its flag', async () => {
  const { columns } = await open('gsm8k/example_model_solutions.jsonl');
  const flags = columns.filter(({ path }) => path?.[1] === 'is_correct');
  expect(flags.map(({ spells }) => spells)).toEqual(Array(4).fill('boolean'));
});
