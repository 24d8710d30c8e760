/** A recorded run's signals beside the proxy's, and how far the proxy judges as a real network does. */
import { existsSync, readdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cifar10, labelSets, type Cifar10, type LabelSet } from '../cifar10.ts';
import type { Mark } from '../compared.ts';
import { scratch } from '../data.ts';
import { flagged } from '../findings.ts';
import { featuresOf, flagCell, keptBy, listingOf, pixelAccuracy } from '../photo-judge.ts';
import { SEEDS, STRIDE, thinned, wordsOf, written, type Features } from '../photo-judge.ts';
import { python, winnow } from '../processes.ts';
import { printTable } from '../report.ts';

const JUDGED: LabelSet = 'aggre';
const WITH_SIGNALS = ['auto', 'bws', 'ccs', 'd2', 'ses', 'cops', 'el2n', 'forgetting', 'aum'];
/** The forms that the table was measured with, where those are not the defaults. */
const SETTINGS: Record<string, string[]> = {
  bws: ['extractor=false', 'ranking=per-class'],
  hypercore: ['steps=390'],
  ccs: ['cutoff=30'],
  d2: ['cutoff=40'],
  el2n: ['skipErrors=false'],
  forgetting: ['skipErrors=false'],
  aum: ['skipErrors=false'],
};
const WITHOUT_SIGNALS = ['random', 'hypercore', 'herding', 'moderate'];
/** Two accuracies of the network that are closer than this may differ by their seeds alone. */
const CLEAR_POINTS = 1;

interface Subset {
  method: string;
  isRecorded: boolean;
  file: string;
  accuracy: number;
}

function recording(cifar: Cifar10, set: LabelSet): string[] {
  const folder = scratch(`cifar10-run-${set}-${STRIDE}`);
  if (!existsSync(folder)) {
    const listing = listingOf(cifar, set, [...thinned(cifar.files).keys()]);
    python('own_model', 'record', cifar.pictures, listing, `${folder}.partial`);
    renameSync(`${folder}.partial`, folder);
  }
  return ['--dynamics', folder];
}

function printFlags(cifar: Cifar10, all: Features[]): void {
  const rows = all.flatMap((features) =>
    [false, true].map((isRecorded) => [
      features.name,
      isRecorded ? 'Recorded' : 'Proxy',
      ...labelSets.map((set) => {
        const words = [
          ...wordsOf(cifar, features, set),
          ...(isRecorded ? recording(cifar, set) : []),
        ];
        return flagCell(cifar, set, flagged('label', words));
      }),
    ]),
  );
  printTable(['F1 (rows flagged)', 'Signals', ...labelSets], rows);
}

function subsetsOf(cifar: Cifar10, features: Features): Subset[] {
  const subset = (method: string, isRecorded: boolean): Subset => {
    const signals = isRecorded ? recording(cifar, JUDGED) : [];
    const settings = (SETTINGS[method] ?? []).flatMap((setting) => ['--set', setting]);
    const rows = keptBy(method, [...wordsOf(cifar, features, JUDGED), ...signals, ...settings]);
    const file = written(`${method}-${isRecorded ? 'recorded' : 'proxy'}.txt`, rows);
    return { method, isRecorded, file, accuracy: pixelAccuracy(cifar, JUDGED, rows) };
  };
  return [
    ...WITHOUT_SIGNALS.map((method) => subset(method, false)),
    ...WITH_SIGNALS.flatMap((method) => [subset(method, false), subset(method, true)]),
  ];
}

/** The accuracy that `winnow compare` gives each subset, on the clean test split. */
function proxyAccuracies(cifar: Cifar10, features: Features, subsets: Subset[]): number[] {
  const classes = readdirSync(cifar.test).sort();
  const truth = classes.flatMap((name) => readdirSync(join(cifar.test, name)).map(() => name));
  const test = ['--test', features.test(), '--test-labels', written('photos-test.txt', truth)];
  const named = subsets.flatMap(({ file }) => ['--subset', file]);
  const words = [...wordsOf(cifar, features, JUDGED), ...test, ...named, '--methods', 'random'];
  const marks: Mark[] = JSON.parse(winnow('compare', ...words, '--json').output);
  return subsets.map(
    ({ file }) => (marks.find(({ method }) => method === basename(file, '.txt')) as Mark).accuracy,
  );
}

/** Spearman's correlation, and the share of the clearly unequal pairs that the proxy orders rightly. */
function agreement(pairs: { network: number; proxy: number }[]): (string | number)[] {
  const lists = [pairs.map(({ network }) => network), pairs.map(({ proxy }) => proxy)];
  const spearman = python<number>(
    'own_model',
    'rank_correlation',
    ...lists.map((list) => `[${list}]`),
  );
  const isRight = pairs.flatMap((a) =>
    pairs.filter((b) => a.network - b.network > CLEAR_POINTS).map((b) => a.proxy > b.proxy),
  );
  return [
    pairs.length,
    spearman.toFixed(2),
    `${isRight.filter(Boolean).length} of ${isRight.length}`,
  ];
}

function printSubsets(cifar: Cifar10, features: Features): void {
  const subsets = subsetsOf(cifar, features);
  const judged = proxyAccuracies(cifar, features, subsets);
  const cells = (method: string): string[] =>
    subsets.flatMap((subset, at) =>
      subset.method === method ? `${subset.accuracy.toFixed(1)} (${judged[at].toFixed(1)})` : [],
    );
  printTable(
    [`${features.name}: network (proxy)`, "Proxy's signals", 'Recorded signals'],
    [...WITHOUT_SIGNALS, ...WITH_SIGNALS].map((method) =>
      [method, ...cells(method), ''].slice(0, 3),
    ),
  );
  const pairs = subsets.map(({ accuracy }, at) => ({ network: accuracy, proxy: judged[at] }));
  const serious = pairs.filter(({ network }) => network > pairs[0].network - 5);
  printTable(
    [features.name, 'Subsets', 'Spearman', 'Pairs in the right order'],
    [
      ['All', ...agreement(pairs)],
      ['At most 5 points below random', ...agreement(serious)],
    ],
  );
}

export function ownModel(): void {
  const cifar = cifar10();
  if (!cifar) return console.log('Left out: CIFAR10 names no folder.\n');
  const all = featuresOf(cifar);
  printFlags(cifar, all);
  if (SEEDS > 0) for (const features of all) printSubsets(cifar, features);
}
