import { mkdir, readFile, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { replaceFile, writeFailure } from '../../worker/export/files/write-file.ts';
import type { Contents } from './contents.ts';
import { Copies } from './copies.ts';
import { parseProject, projectText, readProjectText } from './format.ts';
import { Lock, Locked } from './lock.ts';
import type { ProjectStore } from './project-store.ts';

async function stampOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.ino} ${found.size} ${found.ctimeNs}`;
}

/** One project file, which only this process writes while it holds it. */
export class ProjectFile {
  readonly path: string;
  private readonly projectStore: ProjectStore;
  private readonly lock: Lock;
  /** What was last read or written. */
  private last: { text: string; stamp: string | undefined } | undefined;

  constructor(path: string, projectStore: ProjectStore) {
    this.path = path;
    this.projectStore = projectStore;
    this.lock = new Lock(path);
  }

  /** A project that cannot be read is left as it is, with no lock beside it. */
  static async open(given: string, projectStore: ProjectStore): Promise<[ProjectFile, Contents]> {
    const file = new ProjectFile(await realpath(given).catch(() => given), projectStore);
    try {
      file.lock.hold();
    } catch (error) {
      // In a folder that takes no lock it can still be read, and saved elsewhere.
      if (error instanceof Locked) throw error;
    }
    try {
      const [stamp, text] = [await stampOf(file.path), await readProjectText(file.path)];
      file.last = { text, stamp };
      return [file, parseProject(file.path, text)];
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Once this has returned, the contents are on the disk. If it throws, the old file is whole. */
  async write(contents: Contents): Promise<void> {
    const copies = new Copies(this.path, (path) => this.projectStore.isFleeting(path));
    const text = projectText(this.path, contents, (path) => copies.placeOf(path));
    try {
      if (this.projectStore.owns(this.path))
        await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
      this.lock.hold();
      const stamp = await stampOf(this.path);
      if (stamp !== undefined && stamp !== this.last?.stamp) await this.refuseIfChanged();
      await copies.make();
      if (stamp !== undefined && text === this.last?.text) return;
      // One name, which the lock makes ours, so that a draft left by a crash goes with the next save.
      const draft = join(dirname(this.path), `.${basename(this.path)}.part`);
      await rm(draft, { force: true });
      await replaceFile(this.path, Buffer.from(text), draft);
      this.last = { text, stamp: await stampOf(this.path) };
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }

  close(): void {
    this.lock.release();
  }

  private async refuseIfChanged(): Promise<void> {
    if (!this.last || (await readFile(this.path, 'utf8')) === this.last.text) return;
    throw new InputError(
      `${basename(this.path)} has been changed by another program, so Winnow will not write over it.`,
    );
  }
}
