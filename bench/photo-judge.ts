/** What the suites on CIFAR-10's photographs share: features, label F1, and a network as the judge. */
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { percent } from '../protocol/words.ts';
import { embedded, type Cifar10, type LabelSet, type PictureFeatures } from './cifar10.ts';
import { scratch } from './data.ts';
import { kept } from './kept.ts';
import { python, winnow } from './processes.ts';

/** Only every so-many-th training picture is used. */
export const STRIDE = Number(process.env.CIFAR10_STRIDE ?? 1);
/** Of the pixel-trained judge, which takes minutes for each. With 0 it is not run. */
export const SEEDS = Number(process.env.CIFAR10_SEEDS ?? 3);

export interface Features {
  name: string;
  path: string;
  /** The test pictures' features, which are made when they are first asked for. */
  test(): string;
}

export function thinned<Value>(values: Value[]): Value[] {
  return values.filter((_, row) => row % STRIDE === 0);
}

export function written(name: string, lines: (string | number)[]): string {
  writeFileSync(scratch(name), `${lines.join('\n')}\n`);
  return scratch(name);
}

export function labelFile(cifar: Cifar10, set: LabelSet): string {
  return written(`photos-${set}.txt`, thinned(cifar.labels[set]));
}

export function wordsOf(cifar: Cifar10, { path }: Features, set: LabelSet): string[] {
  return [path, '--labels', labelFile(cifar, set), '--scaling', 'shared'];
}

/**
 * The files that `CIFAR10_EMBEDDINGS` lists, each with its test split in NAME-test.npy, or else the
 * built-in features and the encoder's.
 */
export function featuresOf(cifar: Cifar10): Features[] {
  const own = (name: string, features: PictureFeatures): Features => ({
    name,
    path: embedded(cifar, features, 'train'),
    test: () => embedded(cifar, features, 'test'),
  });
  const given = process.env.CIFAR10_EMBEDDINGS?.split(',').map((path) => ({
    name: basename(path),
    path,
    test: () => path.replace(/\.npy$/, '-test.npy'),
  }));
  const sources = given ?? [
    own('Built-in features', 'built-in'),
    own('`--encoder auto`', 'encoder'),
  ];
  return sources.map((source, at) => {
    const path = scratch(`photos-${at}.npy`);
    python('photos', 'thinned', source.path, path, cifar.files.length, STRIDE);
    return { ...source, path };
  });
}

export function flagCell({ labels }: Cifar10, set: LabelSet, rows: number[]): string {
  const [given, truth] = [thinned(labels[set]), thinned(labels.clean)];
  const share = percent(rows.length / given.length);
  if (set === 'clean') return share;
  const wrong = given.filter((label, row) => label !== truth[row]).length;
  const found = rows.filter((row) => given[row] !== truth[row]).length;
  return `${((2 * found) / (rows.length + wrong)).toFixed(3)} (${share})`;
}

/** The rows that a method keeps at 10%. */
export function keptBy(method: string, words: string[]): number[] {
  const { output } = winnow('select', ...words, '--method', method, '--budget', '10%');
  return output.trim().split('\n').map(Number);
}

/** A file with a picture and its label on each line, named by its content. */
export function listingOf(cifar: Cifar10, set: LabelSet, rows: number[]): string {
  const [files, labels] = [thinned(cifar.files), thinned(cifar.labels[set])];
  const lines = rows.map((row) => `${files[row]},${labels[row]}`);
  const digest = createHash('sha256').update(lines.join()).digest('hex');
  return written(`photos-${digest.slice(0, 16)}.csv`, lines);
}

/** The network's test accuracy after training on `rows`. It is kept, since it takes minutes. */
export function pixelAccuracy(cifar: Cifar10, set: LabelSet, rows: number[]): number {
  const listing = listingOf(cifar, set, rows);
  return kept(['pixel accuracy', basename(listing), SEEDS], () =>
    python<number>('photos', 'pixel_accuracy', cifar.pictures, listing, SEEDS),
  );
}
