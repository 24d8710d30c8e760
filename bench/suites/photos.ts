import { cifar10, labelSets, type Cifar10, type LabelSet } from '../cifar10.ts';
import { flagged } from '../findings.ts';
import { featuresOf, flagCell, keptBy, labelFile, pixelAccuracy } from '../photo-judge.ts';
import { SEEDS, wordsOf, type Features } from '../photo-judge.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';

const JUDGED: LabelSet[] = ['clean', 'worse'];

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

export function photos(): void {
  const cifar = cifar10();
  if (!cifar) return console.log('Left out: CIFAR10 names no folder.\n');
  const all = featuresOf(cifar);
  printFlags(cifar, all);
  if (SEEDS === 0) return;
  const cells = (features: Features, method: string): string[] =>
    JUDGED.map((set) =>
      pixelAccuracy(cifar, set, keptBy(method, wordsOf(cifar, features, set))).toFixed(1),
    );
  printTable(
    ['Accuracy at 10%', ...JUDGED],
    [
      ...all.map((features) => [`Auto, ${features.name}`, ...cells(features, 'auto')]),
      ['Random', ...cells(all[0], 'random')],
    ],
  );
}
