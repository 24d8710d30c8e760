import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { pack, unpack } from '../../protocol/codec.ts';

const CHECKSUM_BYTES = 32;

function sha256(content: string | Uint8Array): Buffer {
  return createHash('sha256').update(content).digest();
}

export function defaultCacheFolder(): string {
  return process.env.WINNOW_CACHE_DIR || join(envPaths('winnow', { suffix: '' }).cache, 'results');
}

/** A file for each value. It only saves time: whatever goes wrong here counts as a miss. */
export class DiskCache {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  async read<Value>(key: string): Promise<Value | undefined> {
    const bytes = await readFile(this.pathOf(key)).catch(() => undefined);
    if (!bytes) return undefined;
    const body = bytes.subarray(CHECKSUM_BYTES);
    return sha256(body).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? unpack(body) : undefined;
  }

  async write(key: string, value: unknown): Promise<void> {
    const body = pack(value);
    const draft = join(this.folder, `${randomUUID()}.part`);
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(draft, [sha256(body), body]);
      await rename(draft, this.pathOf(key));
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, sha256(key).toString('hex'));
  }
}
