import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { benchSet, scratch, type BenchSet } from './data.ts';
import { python, winnow } from './processes.ts';

/** CIFAR-10's own labels, and CIFAR-10N's crowd labels, of which 9% and 40% are wrong. */
export const labelSets = ['clean', 'aggre', 'worse'] as const;
export type LabelSet = (typeof labelSets)[number];

type LabelRow = Record<'file' | LabelSet, string>;

export interface Cifar10 {
  /** The folder that `CIFAR10` names. */
  source: string;
  /** Holds train/CLASS/*.jpg and test/CLASS/*.jpg. */
  pictures: string;
  train: string;
  test: string;
  /** The training pictures, relative to `pictures`, in the order of Winnow's rows. */
  files: string[];
  /** A class name for each training picture. */
  labels: Record<LabelSet, string[]>;
  /** The same, as files for `--labels`. */
  labelFiles: Record<LabelSet, string>;
}

function unpacked(archive: string): string {
  const [folder, partial] = [scratch('cifar10-pictures'), scratch('cifar10-pictures.partial')];
  if (existsSync(folder)) return folder;
  rmSync(partial, { recursive: true, force: true });
  const filter = ({ name }: { name: string }): boolean =>
    /^(train|test)\/\w+\/\w+\.\w+$/.test(name);
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(archive), { filter }))) {
    mkdirSync(dirname(join(partial, name)), { recursive: true });
    writeFileSync(join(partial, name), bytes);
  }
  renameSync(partial, folder);
  return folder;
}

function bySet<Value>(make: (set: LabelSet) => Value): Record<LabelSet, Value> {
  return { clean: make('clean'), aggre: make('aggre'), worse: make('worse') };
}

/**
 * CIFAR-10 as pictures, if the environment's `CIFAR10` names a folder with `labels.csv`
 * (file,clean,aggre,worse) and either `pictures/` or `pictures.zip`, which is unpacked once.
 */
export function cifar10(): Cifar10 | undefined {
  const source = process.env.CIFAR10;
  if (!source) return undefined;
  const table = readFileSync(join(source, 'labels.csv'), 'utf8');
  const rows = Papa.parse<LabelRow>(table, { header: true, skipEmptyLines: true }).data;
  rows.sort((a, b) => (a.file < b.file ? -1 : 1));
  const loose = join(source, 'pictures');
  const pictures = existsSync(loose) ? loose : unpacked(`${loose}.zip`);
  const labels = bySet((set) => rows.map((row) => row[set]));
  const labelFiles = bySet((set) => scratch(`cifar10-${set}.txt`));
  for (const set of labelSets) writeFileSync(labelFiles[set], `${labels[set].join('\n')}\n`);
  const [train, test] = [join(pictures, 'train'), join(pictures, 'test')];
  return { source, pictures, train, test, files: rows.map(({ file }) => file), labels, labelFiles };
}

/** DINOv2 small, as `--encoder auto` gives it, or Winnow's far weaker built-in picture features. */
export type PictureFeatures = 'encoder' | 'built-in';

/** A file with the features of one split's pictures, made on first use. */
export function embedded(
  cifar: Cifar10,
  features: PictureFeatures,
  split: 'train' | 'test',
): string {
  const path = scratch(`cifar10-${features}${split === 'test' ? '-test' : ''}.npy`);
  const flags = features === 'encoder' ? ['--encoder', 'auto'] : [];
  if (!existsSync(path)) winnow('embed', cifar[split], ...flags, '-o', path);
  return path;
}

/** CIFAR-10's features, with 0, 10, 20, 30 or 40 % of the labels moved to any other class. */
export function cifarSet(features: PictureFeatures = 'encoder'): BenchSet {
  const set = benchSet(scratch(`cifar10-${features}`));
  if (!existsSync(set.labels(30))) {
    const cifar = cifar10();
    if (!cifar) throw new Error('CIFAR10 names no folder.');
    const files = (['train', 'test'] as const).map((split) => embedded(cifar, features, split));
    python('sets', 'cifar10', set.folder, ...files, cifar.pictures);
  }
  return { ...set, words: (noise) => [...set.words(noise), '--scaling', 'shared'] };
}
