import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { storeFiles } from './multipart.ts';

const headers = { 'content-type': 'multipart/form-data; boundary=B' };
const head = (name: string) =>
  `--B\r\ncontent-disposition: form-data; name="${name}"; filename="file"\r\n\r\n`;
const requestOf = (chunks: Iterable<string>) =>
  Object.assign(Readable.from(chunks, { objectMode: false }), { headers });
const emptyFolder = () => mkdtempSync(join(tmpdir(), 'multipart-'));

test('a body that declares no length is stopped once it outgrows the room', async () => {
  function* endless() {
    yield head('a.csv');
    for (;;) yield 'x'.repeat(1e5);
  }
  const folder = emptyFolder();
  await expect(storeFiles(requestOf(endless()), folder, 2e6)).rejects.toThrow('room for 2 MB');
  expect(readFileSync(join(folder, 'a.csv')).length).toBeLessThanOrEqual(2e6);
});

test('small files are read no faster than they are written', async () => {
  const folder = emptyFolder();
  let mostWaiting = 0;
  function* files() {
    for (let sent = 0; sent < 100; sent++) {
      mostWaiting = Math.max(mostWaiting, sent - readdirSync(folder).length);
      yield `${head(`${sent}.png`)}${'x'.repeat(8000)}\r\n`;
    }
    yield '--B--\r\n';
  }
  expect(await storeFiles(requestOf(files()), folder, Infinity)).toHaveLength(100);
  expect(mostWaiting).toBeLessThan(50);
});

test('a request that has already broken off is not waited for', async () => {
  const request = requestOf([head('a.csv')]).destroy();
  await expect(storeFiles(request, emptyFolder(), Infinity)).rejects.toThrow('Premature close');
});
