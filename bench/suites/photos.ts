import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { percent } from '../../protocol/words.ts';
import { cifar10, labelSets, type Cifar10, type LabelSet } from '../cifar10.ts';
import { scratch } from '../data.ts';
import { flagged } from '../findings.ts';
import { python, winnow } from '../processes.ts';
import { printTable } from '../report.ts';

/** Only every so-many-th picture is used. */
const STRIDE = Number(process.env.CIFAR10_STRIDE ?? 1);
/** Of the pixel-trained judge, which takes minutes for each. With 0 it is not run. */
const SEEDS = Number(process.env.CIFAR10_SEEDS ?? 3);
const JUDGED: LabelSet[] = ['clean', 'worse'];

interface Features {
  name: string;
  path: string;
}

function thinned(values: string[]): string[] {
  return values.filter((_, row) => row % STRIDE === 0);
}

function written(name: string, lines: string[]): string {
  writeFileSync(scratch(name), `${lines.join('\n')}\n`);
  return scratch(name);
}

function labelFile(cifar: Cifar10, set: LabelSet): string {
  return written(`photos-${set}.txt`, thinned(cifar.labels[set]));
}

function wordsOf(cifar: Cifar10, { path }: Features, set: LabelSet): string[] {
  return [path, '--labels', labelFile(cifar, set), '--scaling', 'shared'];
}

/** The files that `CIFAR10_EMBEDDINGS` lists, or else the built-in features and the encoder's. */
function featuresOf({ train, files }: Cifar10): Features[] {
  const embedded = (name: string, file: string, ...words: string[]): Features => {
    winnow('embed', train, ...words, '-o', scratch(file));
    return { name, path: scratch(file) };
  };
  const given = process.env.CIFAR10_EMBEDDINGS?.split(',');
  const sources = given?.map((path) => ({ name: basename(path), path })) ?? [
    embedded('Built-in features', 'cifar10-built-in.npy'),
    embedded('`--encoder auto`', 'cifar10-encoder.npy', '--encoder', 'auto'),
  ];
  return sources.map(({ name, path: source }, at) => {
    const path = scratch(`photos-${at}.npy`);
    python('photos', 'thinned', source, path, files.length, STRIDE);
    return { name, path };
  });
}

function flagCell({ labels }: Cifar10, set: LabelSet, rows: number[]): string {
  const [given, truth] = [thinned(labels[set]), thinned(labels.clean)];
  const share = percent(rows.length / given.length);
  if (set === 'clean') return share;
  const wrong = given.filter((label, row) => label !== truth[row]).length;
  const found = rows.filter((row) => given[row] !== truth[row]).length;
  return `${((2 * found) / (rows.length + wrong)).toFixed(3)} (${share})`;
}

function printFlags(cifar: Cifar10, all: Features[]): void {
  const rows = all.flatMap((features) => {
    const finders: Record<string, (set: LabelSet) => number[]> = {
      Winnow: (set) => flagged('label', wordsOf(cifar, features, set)),
      cleanlab: (set) => python('photos', 'cleanlab_flags', features.path, labelFile(cifar, set)),
    };
    return Object.entries(finders).map(([name, find]) => [
      features.name,
      name,
      ...labelSets.map((set) => flagCell(cifar, set, find(set))),
    ]);
  });
  printTable(['F1 (rows flagged)', 'Check', ...labelSets], rows);
}

function accuracyCell(cifar: Cifar10, features: Features, method: string, set: LabelSet): string {
  const words = [...wordsOf(cifar, features, set), '--method', method, '--budget', '10%'];
  const kept = winnow('select', ...words)
    .output.trim()
    .split('\n')
    .map(Number);
  const [files, labels] = [thinned(cifar.files), thinned(cifar.labels[set])];
  const subset = written(
    'photos-kept.csv',
    kept.map((row) => `${files[row]},${labels[row]}`),
  );
  return python<number>('photos', 'pixel_accuracy', cifar.pictures, subset, SEEDS).toFixed(1);
}

export function photos(): void {
  const cifar = cifar10();
  if (!cifar) return console.log('Left out: CIFAR10 names no folder.\n');
  const all = featuresOf(cifar);
  printFlags(cifar, all);
  if (SEEDS === 0) return;
  const cells = (features: Features, method: string): string[] =>
    JUDGED.map((set) => accuracyCell(cifar, features, method, set));
  printTable(
    ['Accuracy at 10%', ...JUDGED],
    [
      ...all.map((features) => [`Auto, ${features.name}`, ...cells(features, 'auto')]),
      ['Random', ...cells(all[0], 'random')],
    ],
  );
}
