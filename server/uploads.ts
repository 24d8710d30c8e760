import { mkdtemp, rm, statfs } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { join, sep } from 'node:path';
import { InputError, reportOf, UsageError } from '../protocol/errors.ts';
import { UPLOAD_PREFIX } from '../worker/dataset/sources/upload-folder.ts';
import { storeFiles } from './multipart.ts';
import type { Scratch } from './scratch.ts';

/** The rest of the free space is left for saving the project. */
const USABLE_SHARE = 0.95;

const causes: Record<string, string> = {
  EEXIST: 'two of them have the same name',
  ENAMETOOLONG: 'a name is too long',
  ENOSPC: 'the disk is full',
};

/** In bytes. Some network and virtual disks report no size at all. */
async function roomIn(folder: string): Promise<number> {
  const disk = await statfs(folder).catch(() => undefined);
  return disk?.blocks ? USABLE_SHARE * disk.bavail * disk.bsize : Infinity;
}

/** Copies of the files that a browser sends, kept in a private folder while a dataset uses them. */
export class Uploads {
  private readonly scratch: Scratch;
  private readonly batches = new Set<string>();

  constructor(scratch: Scratch) {
    this.scratch = scratch;
  }

  /** Stores all of a request's files, or none. Gives the top-level paths. */
  async receive(request: IncomingMessage): Promise<string[]> {
    let batch: string | undefined;
    try {
      batch = await mkdtemp(join(this.scratch.folder, UPLOAD_PREFIX));
      const paths = await storeFiles(request, batch, await roomIn(batch));
      this.batches.add(batch);
      return paths;
    } catch (error) {
      if (batch) await rm(batch, { recursive: true, force: true, maxRetries: 3 });
      if (error instanceof UsageError) throw error;
      const cause = causes[(error as NodeJS.ErrnoException).code ?? ''] ?? reportOf(error).message;
      throw new InputError(`The files could not be copied to Winnow: ${cause}.`);
    }
  }

  /** Deletes every stored batch that none of `paths` lies in. */
  keepOnly(paths: string[]): void {
    for (const batch of this.batches) {
      if (paths.some((path) => path.startsWith(batch + sep))) continue;
      this.batches.delete(batch);
      rm(batch, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
    }
  }
}
