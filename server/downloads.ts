import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { Scratch } from './scratch.ts';

/** Exports on their way to a browser: each lies in the scratch folder until it has been fetched. */
export class Downloads {
  private readonly scratch: Scratch;
  private readonly waiting = new Map<string, string>();

  constructor(scratch: Scratch) {
    this.scratch = scratch;
  }

  /** Has `write` make a file, and adds the name under which it can be taken. */
  async prepare<Result>(
    write: (path: string) => Promise<Result>,
  ): Promise<Result & { download: string }> {
    const download = randomUUID();
    const path = join(this.scratch.folder, download);
    const result = await write(path);
    this.waiting.set(download, path);
    return { ...result, download };
  }

  take(download: string): ReadableStream | undefined {
    const path = this.waiting.get(download);
    if (!path) return undefined;
    this.waiting.delete(download);
    const content = createReadStream(path).once(
      'close',
      () => void rm(path, { recursive: true, force: true }).catch(() => {}),
    );
    return Readable.toWeb(content) as ReadableStream;
  }
}
