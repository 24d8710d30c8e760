import { randomUUID } from 'node:crypto';
import { ChunkIndex } from '../../compute/chunk-index.ts';
import type { DiskCache } from '../../compute/disk-cache.ts';

/** A process that is killed loses no more than this. */
const SAVE_EVERY_MS = 10_000;

export interface Scored {
  summary: Float32Array;
  /** What it took, for an honest selection time. */
  seconds: number;
}

/**
 * One model's scores by the hash of the tokens. So a stopped run goes on where it was, and data
 * that has grown, been sorted again or been filtered costs only its new rows.
 */
export class KnownScores {
  private readonly disk: DiskCache | undefined;
  private readonly index: ChunkIndex<Scored[]> | undefined;
  private readonly made = new Map<number, Scored>();
  private readonly unsaved: number[] = [];
  private savedAt = performance.now();
  private saving = Promise.resolve();

  constructor(disk: DiskCache | undefined, key: string) {
    [this.disk, this.index] = [disk, disk && new ChunkIndex(disk, key)];
  }

  async get(hash: number): Promise<Scored | undefined> {
    const [chunk, at = 0] = this.made.has(hash) ? [] : ((await this.index?.find(hash)) ?? []);
    return chunk?.[at] ?? this.made.get(hash);
  }

  async add(hash: number, scored: Scored): Promise<void> {
    this.made.set(hash, scored);
    this.unsaved.push(hash);
    if (performance.now() - this.savedAt > SAVE_EVERY_MS) await this.save();
  }

  save(): Promise<void> {
    const [hashes, key] = [this.unsaved.splice(0), `token scores ${randomUUID()}`];
    this.savedAt = performance.now();
    return (this.saving = this.saving.then(async () => {
      if (hashes.length === 0) return;
      await this.disk?.write(
        key,
        hashes.map((hash) => this.made.get(hash)),
      );
      this.index?.add(key, Float64Array.from(hashes));
      await this.index?.save();
    }));
  }
}
