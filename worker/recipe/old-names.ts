import { copyFile, link, mkdir, mkdtemp, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { RecipeInput } from '../../protocol/methods/results.ts';
import { writeFailure } from '../export/files/write-file.ts';
import type { Located } from './plan.ts';

/** Windows lets only some users link to a file, and to a folder only by a junction. */
async function linkTo(path: string, alias: string): Promise<void> {
  await mkdir(dirname(alias));
  await symlink(path, alias)
    .catch(() => link(path, alias))
    .catch(() => copyFile(path, alias))
    .catch(() => symlink(path, alias, 'junction'));
}

/**
 * A file's name decides its format, its split and what its arrays are called. So an input that has
 * been renamed is read through a link under its old name, which lasts as long as `use` does.
 */
export async function underOldNames<Result>(
  inputs: RecipeInput[],
  located: Located[],
  use: (located: Located[]) => Promise<Result>,
): Promise<Result> {
  let folder: string | undefined;
  const named = new Map<string, Located>();
  try {
    for (const [at, { path, part }] of located.entries()) {
      const { file } = inputs[at];
      let alias = path;
      // One file may stand in for two inputs that were the same.
      if (basename(path) !== file || named.has(path)) {
        try {
          alias = join(
            (folder ??= await mkdtemp(join(tmpdir(), 'winnow-'))),
            String(at),
            basename(file),
          );
          await linkTo(path, alias);
        } catch (error) {
          throw writeFailure(join(tmpdir(), file), error);
        }
      }
      named.set(alias, { path: alias, part });
    }
    return await use([...named.values()]);
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
