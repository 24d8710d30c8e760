import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { vi } from 'vitest';
import { emptyFolder } from '../worker/export/subset/exportable.fixture.ts';
import { addSelect } from './select.ts';
import { forgetWarnings } from './terminal.ts';

/** A new folder with these files, and `winnow select` in this process. "@x" is the file x in it. */
export function folderWith(files = {}) {
  const folder = emptyFolder();
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  /** A file's bytes, or those of every file in a folder. */
  const read = (name) =>
    statSync(path(name)).isFile()
      ? readFileSync(path(name)).toString('latin1')
      : readdirSync(path(name)).map((inner) => [inner, read(join(name, inner))]);

  /** Gives what it told on stderr. */
  async function select(line) {
    forgetWarnings();
    const program = new Command().exitOverride();
    addSelect(program);
    program.commands[0].setOptionValue('threads', 0);
    let told = '';
    const stderr = vi
      .spyOn(process.stderr, 'write')
      .mockImplementation((text) => Boolean((told += text)));
    const words = line.split(' ').map((word) => word.replace(/@(.*)/, (_, name) => path(name)));
    await program
      .parseAsync(['select', '--no-cache', ...words], { from: 'user' })
      .finally(() => stderr.mockRestore());
    return told;
  }
  return { folder, path, write, read, select };
}
