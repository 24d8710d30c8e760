import { createHash, type Hash } from 'node:crypto';
import { mkdir, open, readFile, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { replaceFile, writeFailure } from '../../worker/export/files/write-file.ts';
import type { Contents } from './contents.ts';
import { Copies } from './copies.ts';
import { parseProject, readProjectText } from './format.ts';
import { addedText, projectText } from './journal.ts';
import { Lock, Locked } from './lock.ts';
import type { ProjectStore } from './project-store.ts';

async function stampOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.ino} ${found.size} ${found.ctimeNs}`;
}

/** What was last read or written. */
interface OnDisk {
  /** Undefined where lines cannot simply be added to the file. */
  contents: Contents | undefined;
  hash: Hash;
  bytes: number;
  /** Its size when it was last written whole. */
  compactBytes: number;
  stamp: string | undefined;
}

/** A file is written anew once it has grown by this much and has doubled, but never for an edit. */
const LEAST_GROWTH = 2 ** 20;

function onDisk(text: string, stamp: string | undefined, contents?: Contents): OnDisk {
  const bytes = Buffer.byteLength(text);
  return { contents, hash: createHash('sha256').update(text), bytes, compactBytes: bytes, stamp };
}

/** One project file, which only this process writes while it holds it. */
export class ProjectFile {
  readonly path: string;
  private readonly projectStore: ProjectStore;
  private readonly lock: Lock;
  private last: OnDisk | undefined;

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
      file.last = onDisk(text, stamp);
      return [file, parseProject(file.path, text)];
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Once this has returned, the contents are on the disk. If it throws, the file says what it did. */
  async write(contents: Contents): Promise<void> {
    const lasts = !this.projectStore.isTemporary(this.path);
    const copies = new Copies(this.path, (path) => lasts && this.projectStore.isFleeting(path));
    const placeOf = (path: string): string => copies.placeOf(path);
    try {
      if (this.projectStore.placeOf(this.path).automatic)
        await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
      this.lock.hold();
      const [stamp, { last }] = [await stampOf(this.path), this];
      if (stamp !== undefined && stamp !== last?.stamp) await this.refuseIfChanged();
      const before = last && stamp === last.stamp ? last.contents : undefined;
      const isLong =
        last && last.bytes > Math.max(2 * last.compactBytes, last.compactBytes + LEAST_GROWTH);
      const mayAdd = before && !(isLong && before.history === contents.history);
      const added = mayAdd ? addedText(this.path, before, contents, placeOf) : undefined;
      const text = added ?? projectText(this.path, contents, placeOf);
      await copies.make();
      if (last && added !== undefined) return await this.append(last, added, contents);
      // One name, which the lock makes ours, so that a draft left by a crash goes with the next save.
      const draft = join(dirname(this.path), `.${basename(this.path)}.part`);
      await rm(draft, { force: true });
      await replaceFile(this.path, Buffer.from(text), draft);
      this.last = onDisk(text, await stampOf(this.path), contents);
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }

  close(): void {
    this.lock.release();
  }

  private async append(last: OnDisk, text: string, contents: Contents): Promise<void> {
    if (text !== '') {
      const file = await open(this.path, 'a');
      try {
        await file.appendFile(text);
        await file.datasync().catch((error: NodeJS.ErrnoException) => {
          // Some disks have no way to flush.
          if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(error.code ?? '')) throw error;
        });
        last.hash.update(text);
        last.bytes += Buffer.byteLength(text);
      } catch (error) {
        // Should this fail too, the half-written line is passed over, and gone with the next save.
        await file.truncate(last.bytes).catch(() => (last.contents = undefined));
        throw error;
      } finally {
        await file.close();
        last.stamp = await stampOf(this.path);
      }
    }
    last.contents = contents;
  }

  private async refuseIfChanged(): Promise<void> {
    const now = createHash('sha256').update(await readFile(this.path, 'utf8'));
    if (!this.last || now.digest().equals(this.last.hash.copy().digest())) return;
    throw new InputError(
      `${basename(this.path)} has been changed by another program, so Winnow will not write over it.`,
    );
  }
}
