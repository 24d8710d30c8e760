import { cifarSet } from '../cifar10.ts';
import { fashion } from '../data.ts';
import type { Paper } from './paper.ts';
import { accuraciesBy, accuracyTable, leads, raceOn } from './runs/races.ts';
import type { Entrants, Regime } from './runs/races.ts';

const SEEDS = 3;

const pair = {
  SRS: ['srs', { adaptive: true }],
  'Random each epoch': ['rs2', { sampling: 'replacement' }],
} satisfies Entrants<string>;

const entrants = {
  SRS: pair.SRS,
  'SRS, by the measured stable rank': ['srs', { adaptive: true, stableRank: 'measured' }],
  'SRS, with epochs of one size': ['srs'],
  'Random each epoch': pair['Random each epoch'],
  'Fixed random': ['random'],
} satisfies Entrants<string>;

export const paper: Paper = {
  name: 'SRS',
  claim:
    'At 30% of CIFAR-10 it scores 94.6, against 92.6 for random rows each epoch and 90.2 for fixed ones (Table 1).',
  experiment: 'A small network on CIFAR-10 embeddings, for 30 epochs of 30%.',
  setting:
    "SRS runs with `adaptive=true`, so that an epoch's size follows the bound of the paper's Algorithm 2; the paper gains 0.5 points by that (Table 9). With 40% wrong labels at a budget of 70%, it finds 80.3 against 77.0 (Table 11). All runs of a column take the same steps. The paper trains ResNets for 200 epochs.",
  reason:
    "The paper's random rows leave ResNet-18 three points short of full training, and SRS wins two of them back. A small network on ready features converges well within this budget, so random rows leave no such gap to close. The bound of Algorithm 2 is also many times the number of weights here, and jumps by orders of magnitude between epochs; the measured stable rank in its place does no better.",
  needs: ['CIFAR10'],

  async run() {
    const at = (percent: number): Regime => ({ budget: { percent }, seeds: SEEDS });
    const clean = await raceOn(cifarSet(), 0, at(30), entrants);
    const noisy = await raceOn(cifarSet(), 40, at(70), pair);
    const clothes = await raceOn(fashion(), 0, at(30), entrants);
    const { SRS, 'Random each epoch': redrawn, 'Fixed random': fixed } = clean;
    return {
      headline: {
        measure: 'Accuracy',
        runs: accuraciesBy({ SRS, 'random each epoch': redrawn, 'fixed random': fixed }),
      },
      checks: [
        leads('SRS beats a fixed random subset', SRS, fixed),
        leads('SRS beats random rows each epoch', SRS, redrawn),
        leads('The adaptive size beats one size', SRS, clean['SRS, with epochs of one size']),
        leads(
          'SRS beats random rows each epoch with 40% wrong labels',
          noisy.SRS,
          noisy['Random each epoch'],
        ),
      ],
      tables: [
        accuracyTable({
          'CIFAR-10 at 30%': clean,
          'At 70%, with 40% wrong labels': noisy,
          'Fashion at 30%': clothes,
        }),
      ],
    };
  },
};
