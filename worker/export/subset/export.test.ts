import {
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { choiceFor } from '../choice.ts';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { exportableContents, writeExport } from './export.ts';
import { emptyFolder, numbers, selection, vectors } from './exportable.fixture.ts';
import type { Exportable } from './exportable.ts';

const pictures = vectors('pixels', [128, 128], new Uint8Array(20 * 128 * 128));
const large = selection([pictures], undefined, { pictures });

function write(source: Exportable, path: string, job = new Job()): Promise<string[]> {
  return writeExport(source, { ...choiceFor(path, undefined), side: 'kept' }, path, job);
}

function cancelledAt(when: number): Job {
  const job: Job = new Job((_, fraction) => fraction >= when && job.cancel());
  return job;
}

test('only what the dataset has is offered', async () => {
  const plain = selection([numbers('x', [1])]);
  expect(exportableContents(plain)).toEqual(['indices', 'subset', 'table', 'dataset']);
  expect(exportableContents({ idColumn: plain.columns[0], pictures })).toEqual([
    ...['indices', 'ids', 'subset', 'table', 'dataset', 'pictures'],
  ]);
  await expect(write(plain, join(emptyFolder(), 'a.zip'))).rejects.toThrow('no pictures');
});

test.each(['jsonl', 'parquet', 'npz', 'zip'])(
  'a cancelled .%s leaves the old file',
  async (end) => {
    const folder = emptyFolder();
    const path = join(folder, `a.${end}`);
    writeFileSync(path, 'old');
    await expect(write(large, path, cancelledAt(0.2))).rejects.toThrow(Cancelled);
    expect(readdirSync(folder)).toEqual([`a.${end}`]);
    expect(readFileSync(path, 'utf8')).toBe('old');
  },
);

test('a cancelled folder leaves nothing, whether or not it existed', async () => {
  const folder = emptyFolder();
  for (const path of [`${folder}/`, `${folder}/new/`]) {
    await expect(write(large, path, cancelledAt(0.2))).rejects.toThrow(Cancelled);
    expect(readdirSync(folder)).toEqual([]);
  }
});

test.each(['jsonl', 'npz', 'zip'] as const)(
  '%s waits for a stream that is slow',
  async (format) => {
    const noise = Uint8Array.from({ length: 400 * 128 * 128 }, (_, at) => Math.sin(at) * 1e9);
    const pictures = vectors('pixels', [128, 128], noise);
    let reached = 0;
    let writes = 0;
    const stream = new Writable({
      write(_chunk, _encoding, done) {
        if (++writes < 2) done();
        else setTimeout(() => done(new Error('closed')), 300);
      },
    });
    const choice = { ...choiceFor(`a.${format}`, undefined), side: 'kept' } as const;
    const job = new Job((_, fraction) => (reached = fraction));
    const source = selection([pictures], undefined, { pictures });
    await expect(writeExport(source, choice, stream, job)).rejects.toThrow('closed');
    expect(reached).toBeLessThan(0.4);
  },
);

test('a stream gets the asked side and stays open', async () => {
  let text = '';
  const stream = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      done();
    },
  });
  const choice = { content: 'indices', format: 'txt', side: 'dropped' } as const;
  await writeExport(selection([numbers('x', [5, 6, 7])], [1]), choice, stream, new Job());
  expect([text, stream.writableEnded]).toEqual(['0\n2\n', false]);
});

test('a source file is refused under any name', async () => {
  const folder = emptyFolder();
  const [data, hard, soft] = ['a.csv', 'b.csv', 'c.csv'].map((name) => join(folder, name));
  writeFileSync(data, 'x');
  linkSync(data, hard);
  symlinkSync(data, soft);
  for (const path of [data, hard, soft]) {
    await expect(write({ ...large, sourcePaths: [data] }, path)).rejects.toThrow('own files');
  }
  expect(readFileSync(data, 'utf8')).toBe('x');
});

test('a source folder takes a list at its top and nothing else', async () => {
  const data = emptyFolder();
  const link = join(emptyFolder(), 'link');
  mkdirSync(join(data, 'cat'));
  symlinkSync(data, link);
  const source = { ...large, sourcePaths: [data] };
  for (const name of ['kept/', 'kept.zip', 'metadata.csv', 'cat/a.txt']) {
    await expect(write(source, join(link, name))).rejects.toThrow("dataset's own folder");
  }
  await write(source, join(data, 'kept.txt'));
  expect(readdirSync(data).sort()).toEqual(['cat', 'kept.txt']);
});

test('a missing or full folder is named as the cause', async () => {
  const folder = emptyFolder();
  await expect(write(large, join(folder, 'no', 'a.zip'))).rejects.toThrow('does not exist');
  writeFileSync(join(folder, 'mine'), '');
  await expect(write(large, `${folder}/`)).rejects.toThrow('is not empty');
});
