import { createHash } from 'node:crypto';
import type { DiskCache } from '../compute/disk-cache.ts';

/** Some rows' vectors, as the cache holds them. */
export interface Stored {
  width: number;
  values: Float32Array;
  faults: [number, string][];
}

/** The cache's key for a chunk of vectors, and a hash of each of its rows' content. */
type Listing = [key: string, rows: Float64Array];

/** The latest to be made. They hold about two million rows. */
const MOST_CHUNKS = 2000;

/**
 * Finds a row's vector among the cached chunks of an encoder by the row's content, so that a source
 * which has grown or been sorted again costs only its new rows.
 */
export class KnownRows {
  private readonly disk: DiskCache;
  private readonly key: string;
  private readonly digests: () => Promise<(row: number) => string | Uint8Array>;
  private readonly added: Listing[] = [];
  private readonly chunks = new Map<string, Stored | undefined>();
  private places: Map<number, [key: string, at: number]> | undefined;

  constructor(disk: DiskCache, encoder: string, digests: KnownRows['digests']) {
    [this.disk, this.key, this.digests] = [disk, `known rows ${encoder}`, digests];
  }

  /** The vectors of `rows`, which the caller caches under `key`. Only unknown rows are encoded. */
  async chunk(
    key: string,
    rows: number[],
    encode: (rows: number[]) => Promise<Stored>,
  ): Promise<Stored> {
    const digestOf = await this.digests();
    const hashes = Float64Array.from(rows, (row) =>
      Number(createHash('sha1').update(digestOf(row)).digest().readBigUInt64LE() >> 11n),
    );
    const known: (Float32Array | undefined)[] = [];
    for (const hash of hashes) known.push(await this.vectorOf(hash));
    const unknown = [...known.keys()].filter((at) => !known[at]);
    const made = unknown.length > 0 ? await encode(unknown.map((at) => rows[at])) : undefined;
    this.added.push([key, hashes]);

    const width = known.find(Boolean)?.length ?? made?.width ?? 0;
    const values = new Float32Array(rows.length * width).fill(NaN);
    known.forEach((vector, at) => vector && values.set(vector, at * width));
    if (made?.width === width)
      unknown.forEach((at, own) =>
        values.set(made.values.subarray(own * width, (own + 1) * width), at * width),
      );
    return {
      width,
      values,
      faults: (made?.faults ?? []).map(([own, fault]) => [unknown[own], fault]),
    };
  }

  async save(): Promise<void> {
    if (this.added.length === 0) return;
    const keys = new Set(this.added.map(([key]) => key));
    const earlier = (await this.listings()).filter(([key]) => !keys.has(key));
    await this.disk.write(this.key, [...earlier, ...this.added].slice(-MOST_CHUNKS));
  }

  private async listings(): Promise<Listing[]> {
    return (await this.disk.read<Listing[]>(this.key)) ?? [];
  }

  private async vectorOf(hash: number): Promise<Float32Array | undefined> {
    if (!this.places) {
      const places = (this.places = new Map());
      for (const [key, rows] of await this.listings())
        rows.forEach((each, at) => places.set(each, [key, at]));
    }
    const [key, at = 0] = this.places.get(hash) ?? [];
    if (key === undefined) return undefined;
    if (!this.chunks.has(key)) this.chunks.set(key, await this.disk.read<Stored>(key));
    const { width = 0, values } = this.chunks.get(key) ?? {};
    // A row that had no vector is tried again, for its reason.
    return values && Number.isFinite(values[at * width])
      ? values.subarray(at * width, (at + 1) * width)
      : undefined;
  }
}
