import { createHash } from 'node:crypto';
import type { DiskCache } from './disk-cache.ts';

/** The cache's key for a chunk, and a hash of each of its rows' content. */
type Listing = [key: string, rows: Float64Array];

/** Of the latest chunks to be made. */
const MOST_ROWS = 2 ** 21;

export function rowHash(...content: (string | NodeJS.ArrayBufferView)[]): number {
  const hash = createHash('sha1');
  for (const part of content) hash.update(part);
  return Number(hash.digest().readBigUInt64LE() >> 11n);
}

/** Finds what was computed for a row, among cached chunks of rows, by the row's content. */
export class ChunkIndex<Chunk> {
  private readonly disk: DiskCache;
  private readonly key: string;
  private readonly added: Listing[] = [];
  private readonly chunks = new Map<string, Chunk | undefined>();
  private places: Promise<Map<number, [key: string, at: number]>> | undefined;

  constructor(disk: DiskCache, key: string) {
    [this.disk, this.key] = [disk, key];
  }

  /** The caller caches the chunk under `key`. */
  add(key: string, hashes: Float64Array): void {
    this.added.push([key, hashes]);
  }

  async save(): Promise<void> {
    if (this.added.length === 0) return;
    const keys = new Set(this.added.map(([key]) => key));
    const earlier = (await this.listings()).filter(([key]) => !keys.has(key));
    let rows = 0;
    const latest = [...earlier, ...this.added]
      .reverse()
      .filter(([, hashes]) => (rows += hashes.length) <= MOST_ROWS);
    await this.disk.write(this.key, latest.reverse());
  }

  /** Among the chunks that were listed when it was first asked. */
  async find(hash: number): Promise<[chunk: Chunk, at: number] | undefined> {
    this.places ??= this.listings().then((listings) => {
      const places = new Map<number, [string, number]>();
      for (const [key, rows] of listings) rows.forEach((each, at) => places.set(each, [key, at]));
      return places;
    });
    const [key, at = 0] = (await this.places).get(hash) ?? [];
    if (key === undefined) return undefined;
    if (!this.chunks.has(key)) this.chunks.set(key, await this.disk.read<Chunk>(key));
    const chunk = this.chunks.get(key);
    return chunk && [chunk, at];
  }

  private async listings(): Promise<Listing[]> {
    return (await this.disk.read<Listing[]>(this.key)) ?? [];
  }
}
