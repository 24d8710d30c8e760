import { accuracyCell, compared, markOf } from '../compared.ts';
import { scratch } from '../data.ts';
import { encodedBanking77 } from '../encoded-banking77.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';

const BUDGETS = ['2%', '10%', '30%'];
const TRAINING_ROWS = 10_003;
const noises: [number, string][] = [
  [0, 'clean'],
  [40, '40% to any class'],
  [20, '20% to the nearest class'],
];

/** Banking77 under the recommended text encoder: a linear probe, and Auto against random. */
export function encodedText(): void {
  const set = encodedBanking77();
  if (!set) return console.log('Set BANKING77 to run this suite.\n');
  const files = [scratch('banking77-encoded.npy'), `${set.folder}/labels.npy`];
  const probe = python<number>('judges', 'probe', ...files, TRAINING_ROWS);
  printTable(['Data', 'Probe accuracy'], [['Banking77', probe.toFixed(1)]]);
  const rows = noises.map(([noise, labels]) => {
    const marks = compared(set, noise, ['auto'], BUDGETS);
    const randomAt = (budget: string): number => markOf(marks, 'random', budget).accuracy;
    return [
      labels,
      ...BUDGETS.map((at) => `${accuracyCell(marks, 'auto', at)} / ${randomAt(at).toFixed(1)}`),
      markOf(marks, 'all', '100%').accuracy.toFixed(1),
    ];
  });
  printTable(['Labels', ...BUDGETS, 'All rows'], rows);
}
