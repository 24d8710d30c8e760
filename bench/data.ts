import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { python, winnow } from './processes.ts';

const root = fileURLToPath(new URL('data', import.meta.url));

export function scratch(name: string): string {
  mkdirSync(root, { recursive: true });
  return join(root, name);
}

/** A folder with x.npy, y0.npy, y10.npy, y40.npy and a test split. */
export interface BenchSet {
  folder: string;
  features: string;
  labels(noise: number): string;
  /** The words that open it on the command line. */
  words(noise: number): string[];
}

export function benchSet(folder: string): BenchSet {
  const features = join(folder, 'x.npy');
  const labels = (noise: number): string => join(folder, `y${noise}.npy`);
  return { folder, features, labels, words: (noise) => [features, '--labels', labels(noise)] };
}

/** The words that add a set's test split. */
export function testWords({ folder }: BenchSet): string[] {
  return ['--test', join(folder, 'x_test.npy'), '--test-labels', join(folder, 'y_test.npy')];
}

/** The folder with Banking77's train.csv and test.csv, if the environment names one. */
export const banking77 = process.env.BANKING77;

/** The folder with GSM8K's test.jsonl and example_model_solutions.jsonl, likewise. */
export const gsm8k = process.env.GSM8K;

/** Fashion-MNIST as 60,000 × 128, made on first use. */
export function fashion(): BenchSet {
  const set = benchSet(scratch('fashion'));
  if (!existsSync(set.features)) python('sets', 'fashion', set.folder);
  return set;
}

/** Made anew by the function `name` of bench/python/sets.py. */
export function madeSet(folder: string, name: string, ...words: string[]): BenchSet {
  python('sets', name, scratch(folder), ...words);
  return benchSet(scratch(folder));
}

/** Banking77 as `winnow embed` gives it with these flags, if the environment names its folder. */
export function embeddedBanking77(...flags: string[]): BenchSet | undefined {
  if (!banking77) return undefined;
  const embedding = scratch('banking77.npy');
  winnow(
    'embed',
    `${banking77}/train.csv`,
    '--test',
    `${banking77}/test.csv`,
    ...flags,
    '-o',
    embedding,
  );
  return madeSet('banking77', 'banking77', banking77, embedding);
}

/** A large set grown from Fashion, made on first use. */
export function grown(rows: number, classes: number, width: number): BenchSet {
  const set = benchSet(scratch(`grown-${rows}-${classes}-${width}`));
  if (!existsSync(set.features))
    python('large', set.folder, fashion().folder, rows, classes, width);
  return set;
}

export function emptyCache(): void {
  rmSync(scratch('cache'), { recursive: true, force: true });
}
