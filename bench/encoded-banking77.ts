import { existsSync } from 'node:fs';
import { banking77, madeSet, scratch, type BenchSet } from './data.ts';
import { winnow } from './processes.ts';

/** Banking77 under `--encoder auto`, embedded on first use, if the environment names its folder. */
export function encodedBanking77(): BenchSet | undefined {
  if (!banking77) return undefined;
  const embedding = scratch('banking77-encoded.npy');
  const files = [`${banking77}/train.csv`, '--test', `${banking77}/test.csv`];
  if (!existsSync(embedding)) winnow('embed', ...files, '--encoder', 'auto', '-o', embedding);
  return madeSet('banking77-encoded', 'banking77', banking77, embedding);
}
