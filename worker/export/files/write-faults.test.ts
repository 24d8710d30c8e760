import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { constants } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emptyFolder } from '../subset/exportable.fixture.ts';
import { writeOutput } from './write-file.ts';
import { writeFolder } from './write-folder.ts';

const NOBODY = 65534;
const bytes = Buffer.from('new');
const handle = await open(import.meta.filename);
const FileHandle = Object.getPrototypeOf(handle);
await handle.close();

/** As Node reports it. It has no name for a spent quota. */
function systemError(name) {
  const errno = -constants.errno[name];
  const code = name === 'EDQUOT' ? `Unknown system error ${errno}` : name;
  return Object.assign(new Error(code), { code, errno, syscall: 'write' });
}

async function* failingMidway(name) {
  yield bytes;
  throw systemError(name);
}

async function* entries(last = bytes) {
  yield { name: 'cat/1.png', content: bytes };
  yield { name: 'dog/2.png', content: last };
}

function withOldFile(folder = emptyFolder()) {
  const path = join(folder, 'kept.txt');
  writeFileSync(path, 'old');
  const state = () => [readFileSync(path, 'utf8'), readdirSync(folder, { recursive: true }).sort()];
  return { folder, path, state };
}

test.skipIf(process.platform === 'win32').each([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'your share of the disk is used up'],
  ['EFBIG', 'it would be larger than this disk or account allows'],
  ['EROFS', 'the disk is read-only'],
])('%s midway leaves files and folders as they were', async (name, cause) => {
  const { folder, path, state } = withOldFile();
  mkdirSync(join(folder, 'empty'));
  const before = state();
  const refusal = (target) => ({
    kind: 'input',
    message: `${target} cannot be written: ${cause}.`,
  });
  await expect(writeOutput(path, failingMidway(name), [])).rejects.toMatchObject(refusal(path));
  for (const target of [join(folder, 'empty'), join(folder, 'new')]) {
    const writing = writeFolder(target, entries(failingMidway(name)), []);
    await expect(writing).rejects.toMatchObject(refusal(target));
  }
  expect(state()).toEqual(before);
});

test('the file is flushed before it replaces the old one, and its folder after', async () => {
  const { path } = withOldFile();
  chmodSync(path, 0o600);
  const [{ mode }, seen] = [statSync(path), []];
  vi.spyOn(FileHandle, 'sync').mockImplementation(async function () {
    seen.push([(await this.stat()).isFile(), readFileSync(path, 'utf8')]);
  });
  await writeOutput(path, bytes, []);
  expect(seen).toEqual([
    [true, 'old'],
    [false, 'new'],
  ]);
  expect(statSync(path).mode).toBe(mode);
});

test('a disk that is found full at the flush fails, and one that cannot flush does not', async () => {
  const { path, state } = withOldFile();
  const sync = vi.spyOn(FileHandle, 'sync').mockRejectedValue(systemError('ENOSPC'));
  await expect(writeOutput(path, bytes, [])).rejects.toThrow('the disk is full');
  expect(state()).toEqual(['old', ['kept.txt']]);
  sync.mockRejectedValue(systemError('EINVAL'));
  await writeOutput(path, bytes, []);
  expect(state()).toEqual(['new', ['kept.txt']]);
});

test.skipIf(process.platform === 'win32')('a read-only folder takes nothing', async () => {
  // Permissions do not bind root, who steps down. The tests' own folder is closed to other users.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(NOBODY);
  onTestFinished(() => void (isRoot && process.seteuid(0)));
  const { folder, path, state } = withOldFile(mkdtempSync('/tmp/winnow-read-only-'));
  const empty = join(folder, 'empty');
  const allow = (mode) => [folder, empty].forEach((each) => chmodSync(each, mode));
  const writes = [
    () => writeOutput(path, bytes, []),
    () => writeFolder(empty, entries(), []),
    () => writeFolder(join(folder, 'new'), entries(), []),
  ];
  try {
    mkdirSync(empty);
    allow(0o555);
    for (const write of writes) await expect(write()).rejects.toThrow('you may not write there');
    expect(state()).toEqual(['old', ['empty', 'kept.txt']]);
    allow(0o755);
    for (const write of writes) await write();
  } finally {
    allow(0o755);
    rmSync(folder, { recursive: true });
  }
});
