import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { animalsCsv, main, workspace } from './winnow.fixture.ts';

const { folder, write, path, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv());
write('out/kept.csv', 'old');

/** In `line`, `winnow` is the command, and `$ROWS` selects every row. */
function shell(line) {
  const env = { ...process.env, ROWS: 'select animals.csv -m random -b 100% --no-cache' };
  const script = `node=$0 main=$1; winnow() { "$node" "$main" "$@"; }; ${line}`;
  return spawnSync('sh', ['-c', script, process.execPath, main], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
}

describe.runIf(process.platform === 'linux')('a write that the system refuses', () => {
  const TOO_LARGE = 'cannot be written: it would be larger than this disk or account allows.';

  test.each([
    ['ulimit -f 4; winnow $ROWS --export subset -o out/kept.csv', `out/kept.csv ${TOO_LARGE}`],
    // The pictures fit, and the list of them that comes last does not.
    [
      'ulimit -f 4; winnow select sample -m random -b 300 --no-cache -o out/new/',
      `out/new/ ${TOO_LARGE}`,
    ],
    // One write, of which the system takes a part without complaint.
    ['ulimit -f 4; winnow $ROWS > cut.txt', `The output ${TOO_LARGE}`],
    ['winnow methods > /dev/full', 'The output cannot be written: the disk is full.'],
  ])('gives one message, and leaves the old file alone: %s', (line, message) => {
    expect(shell(line)).toMatchObject({ status: 1, stderr: `error: ${message}\n` });
    expect(readdirSync(path('out'))).toEqual(['kept.csv']);
    expect(readFileSync(path('out/kept.csv'), 'utf8')).toBe('old');
  });

  test('is no fault where a reader has seen enough', () => {
    const { stdout, stderr } = shell('{ winnow $ROWS --export subset; echo $? >&2; } | true');
    expect([stdout, stderr]).toEqual(['', '0\n']);
  });
});
