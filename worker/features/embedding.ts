import type { Matrix } from '../compute/matrix.ts';

/** Interleaved 8-bit pixels, top row first. */
export interface Pixels {
  data: Uint8Array;
  width: number;
  height: number;
  channels: 1 | 3;
}

/** A picture file's bytes, or pixels that came as an array. */
export type Picture = Uint8Array | Pixels;

export interface Pictures {
  count: number;
  /** They are cut to their objects already, so an encoder is to see all of each. */
  areCrops?: boolean;
  /** Rejects with an `InputError` whose message is just the cause. */
  load(row: number): Promise<Picture>;
}

/** A vector for each input. One that could not be embedded is all NaN, and has a fault. */
export interface Embedding {
  matrix: Matrix;
  /** A clause, such as "the JPEG data ends early". */
  faults: Map<number, string>;
}
