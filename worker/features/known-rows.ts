import { ChunkIndex, rowHash } from '../compute/chunk-index.ts';
import type { DiskCache } from '../compute/disk-cache.ts';

/** Some rows' vectors, as the cache holds them. */
export interface Stored {
  width: number;
  values: Float32Array;
  faults: [number, string][];
}

/**
 * Finds a row's vector among the cached chunks of an encoder by the row's content, so that a source
 * which has grown or been sorted again costs only its new rows.
 */
export class KnownRows {
  private readonly index: ChunkIndex<Stored>;
  private readonly digests: () => Promise<(row: number) => string | Uint8Array>;

  constructor(disk: DiskCache, encoder: string, digests: KnownRows['digests']) {
    [this.index, this.digests] = [new ChunkIndex(disk, `known rows ${encoder}`), digests];
  }

  /** The vectors of `rows`, which the caller caches under `key`. Only unknown rows are encoded. */
  async chunk(
    key: string,
    rows: number[],
    encode: (rows: number[]) => Promise<Stored>,
  ): Promise<Stored> {
    const digestOf = await this.digests();
    const hashes = Float64Array.from(rows, (row) => rowHash(digestOf(row)));
    const known: (Float32Array | undefined)[] = [];
    for (const hash of hashes) known.push(await this.vectorOf(hash));
    const unknown = [...known.keys()].filter((at) => !known[at]);
    const made = unknown.length > 0 ? await encode(unknown.map((at) => rows[at])) : undefined;
    this.index.add(key, hashes);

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

  save(): Promise<void> {
    return this.index.save();
  }

  private async vectorOf(hash: number): Promise<Float32Array | undefined> {
    const [chunk, at = 0] = (await this.index.find(hash)) ?? [];
    const { width = 0, values } = chunk ?? {};
    // A row that had no vector is tried again, for its reason.
    return values && Number.isFinite(values[at * width])
      ? values.subarray(at * width, (at + 1) * width)
      : undefined;
  }
}
