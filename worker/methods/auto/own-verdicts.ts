/** Verdicts from the curator's own model, which may leave some rows unjudged. */
import { createHash } from 'node:crypto';
import { sharedFloats, sharedIntegers } from '../../compute/matrix.ts';
import type { Pool } from '../../features/pool.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';

export interface Judged {
  /** The rows that were judged. */
  pool: Pool;
  /** By row of the whole pool, as is `isJudged`. */
  noise: LabelNoise;
  isJudged: Uint8Array;
}

/** `pool` has some of the rows of `whole`, in order. The labels of the others are trusted. */
export function forWholePool(whole: Pool, pool: Pool, noise: LabelNoise): Judged {
  const [{ size }, { labels }, { width }] = [whole, whole.target, noise.beliefs];
  if (pool.size === size) return { pool, noise, isJudged: new Uint8Array(size).fill(1) };
  const [wrong, suspicion, rivalShare] = [0, 0, 0].map(() => new Float32Array(size));
  const [rival, isJudged] = [labels.slice(), new Uint8Array(size)];
  const beliefs = {
    width,
    classes: sharedIntegers(size * width),
    weights: sharedFloats(size * width),
  };
  for (let row = 0, at = 0; row < size; row++) {
    if (whole.sourceRows[row] !== pool.sourceRows[at]) {
      beliefs.classes.fill(labels[row], row * width, (row + 1) * width);
      beliefs.weights[row * width] = 1;
      continue;
    }
    isJudged[row] = 1;
    [wrong[row], suspicion[row]] = [noise.wrong[at], noise.suspicion[at]];
    [rival[row], rivalShare[row]] = [noise.rival[at], noise.rivalShare[at]];
    for (const name of ['classes', 'weights'] as const)
      beliefs[name].set(noise.beliefs[name].subarray(at * width, (at + 1) * width), row * width);
    at++;
  }
  return { pool, noise: { ...noise, wrong, suspicion, rival, rivalShare, beliefs }, isJudged };
}

/** For a cache key: all that a plan takes from the verdicts. */
export function digestOfNoise(noise: LabelNoise): string {
  const { wrong, suspicion, rival, beliefs, evidence, isInstanceDependent } = noise;
  const hash = createHash('sha256').update(`${evidence} ${isInstanceDependent}`);
  for (const values of [wrong, suspicion, rival, beliefs.classes, beliefs.weights])
    hash.update(values);
  return hash.digest('hex');
}
