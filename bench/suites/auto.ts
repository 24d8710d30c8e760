import { accuracyCell, compared, markOf } from '../compared.ts';
import { banking77, benchSet, fashion, scratch, type BenchSet } from '../data.ts';
import { python, winnow } from '../processes.ts';
import { printTable } from '../report.ts';

const BUDGETS = ['2%', '10%', '30%'];
const noises: [number, string][] = [
  [0, 'clean'],
  [40, '40% to any class'],
  [20, '20% to the nearest class'],
];

function made(folder: string, name: string, ...words: string[]): BenchSet {
  python('sets', name, scratch(folder), ...words);
  return benchSet(scratch(folder));
}

function sets(): [string, BenchSet][] {
  const embedding = scratch('banking77.npy');
  if (banking77)
    winnow('embed', `${banking77}/train.csv`, '--test', `${banking77}/test.csv`, '-o', embedding);
  return [
    ['Long-tailed Fashion-MNIST', made('long-tailed', 'long_tailed', fashion().folder)],
    ...(banking77
      ? [['Banking77', made('banking77', 'banking77', banking77, embedding)] as [string, BenchSet]]
      : []),
    ['Digits', made('digits', 'bundled', 'digits')],
    ['Breast cancer table', made('cancer', 'bundled', 'breast_cancer')],
  ];
}

export function auto(): void {
  const rows = sets().flatMap(([name, set]) =>
    noises.map(([noise, labels]) => {
      const marks = compared(set, noise, ['auto'], [...BUDGETS, 'own']);
      const [own, all] = [markOf(marks, 'auto', 'own'), markOf(marks, 'all', '100%')];
      const cells = BUDGETS.map(
        (budget) =>
          `${accuracyCell(marks, 'auto', budget)} / ${markOf(marks, 'random', budget).accuracy.toFixed(1)}`,
      );
      return [
        name,
        labels,
        ...cells,
        `${own.accuracy.toFixed(1)} (${Math.round((100 * own.rows) / all.rows)}%)`,
        all.accuracy.toFixed(1),
      ];
    }),
  );
  printTable(['Data', 'Labels', ...BUDGETS, 'Own size', 'All rows'], rows);
}
