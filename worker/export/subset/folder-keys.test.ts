import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { open, tableOf, writeFiles } from '../../curation.fixture.ts';

const writers = {
  jsonl: (columns) =>
    columns.x
      .map(
        (_, row) =>
          `${JSON.stringify(Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]])))}\n`,
      )
      .join(''),
  parquet: (columns) =>
    Buffer.from(
      parquetWriteBuffer({
        columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
      }),
    ),
};

test.each([
  ['jsonl', 'jsonl'],
  ['jsonl', 'csv'],
  ['parquet', 'parquet'],
  ['parquet', 'jsonl'],
])(
  'a folder key that only some %s files hold is in every row of a .%s export',
  async (from, format) => {
    const curation = await open({
      [`set/label=a/part.${from}`]: writers[from]({
        x: [1.5, 2.5],
        y: [3.5, 1.5],
        label: ['a', 'a'],
      }),
      [`set/label=b/part.${from}`]: writers[from]({ x: [7.5, 8.5], y: [2.5, 9.5] }),
    });
    curation.edit({ edit: { relabel: [{ rows: [3], label: 'a', origin: 'curator' }] } });
    const path = join(dirname(writeFiles({ 'x.txt': '' })[0]), `kept.${format}`);
    await curation.export({ method: 'none' }, { content: 'subset', format, side: 'kept' }, path);
    expect((await tableOf([path])).cells.label).toEqual(['a', 'a', 'b', 'a']);
    if (format === 'jsonl') expect(readFileSync(path, 'utf8').match(/"label"/g)).toHaveLength(4);
  },
);
