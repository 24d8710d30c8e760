import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { GIGABYTE, gigabytesIn } from './gigabytes.ts';
import { sumOf } from './order.ts';

const DEFAULT_LIMIT = 5 * GIGABYTE;
/** Trimming leaves this share of the limit free, so that it need not follow every write. */
const SLACK = 0.1;
/** A draft this old was left by a process that died. */
const ABANDONED_MS = 60 * 60 * 1000;

/** The folder may be one of the curator's, so nothing with another name is counted or deleted. */
const ENTRY = /^[\da-f]{64}$/;
const DRAFT = /^[\da-f]{64}\.[\da-f-]{36}\.part$/;

interface Entry {
  path: string;
  bytes: number;
  usedAt: number;
}

export function cacheLimit(): number {
  return gigabytesIn('WINNOW_CACHE_GB') ?? DEFAULT_LIMIT;
}

/** The most recently used first. Another process may be deleting them meanwhile. */
async function entriesIn(folder: string, kind: RegExp): Promise<Entry[]> {
  const names = await readdir(folder).catch(() => []);
  const entries = names
    .filter((name) => kind.test(name))
    .map(async (name) => {
      const path = join(folder, name);
      const found = await stat(path).catch(() => undefined);
      return found?.isFile() ? [{ path, bytes: found.size, usedAt: found.mtimeMs }] : [];
    });
  return (await Promise.all(entries)).flat().sort((a, b) => b.usedAt - a.usedAt);
}

export async function bytesCachedIn(folder: string): Promise<number> {
  return sumOf((await entriesIn(folder, ENTRY)).map(({ bytes }) => bytes));
}

/** Holds a cache folder to its limit, by deleting the entries that were used longest ago. */
export class CacheRoom {
  private readonly folder: string;
  private readonly limit: number;
  /** What may still be written before the folder must be looked at again. */
  private allowance = 0;

  constructor(folder: string, limit: number) {
    this.folder = folder;
    this.limit = limit;
  }

  /** Makes room for an entry. False for one that the whole cache could not hold. */
  async admit(bytes: number): Promise<boolean> {
    if (bytes > this.limit) return false;
    if ((this.allowance -= bytes) >= 0) return true;
    this.allowance = Math.min(SLACK * this.limit, this.limit - bytes);
    await this.trimTo(this.limit - bytes - this.allowance);
    return true;
  }

  private async trimTo(most: number): Promise<void> {
    let held = 0;
    const surplus = (await entriesIn(this.folder, ENTRY)).filter(
      ({ bytes }) => (held += bytes) > most,
    );
    const abandoned = (await entriesIn(this.folder, DRAFT)).filter(
      ({ usedAt }) => Date.now() - usedAt > ABANDONED_MS,
    );
    await Promise.allSettled([...surplus, ...abandoned].map(({ path }) => rm(path)));
  }
}
