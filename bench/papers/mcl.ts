import { estimateOf } from '../../protocol/experiment/verdict.ts';
import { cifarSet } from '../cifar10.ts';
import { fashion } from '../data.ts';
import type { Paper } from './paper.ts';
import { accuraciesBy, accuracyTable, leads, raceOn } from './runs/races.ts';
import type { Entrants, Races } from './runs/races.ts';

const REGIME = { budget: { percent: 30 }, seeds: 3 };

const entrants = {
  MCL: ['mcl'],
  'MCL, ending on all clusters': ['mcl', { lastShare: 1 }],
  'Hardest only': ['mcl', { variety: 0, lastShare: 0.01 }],
  'Random batches': ['rs2', { sampling: 'replacement' }],
} satisfies Entrants<string>;

export const paper: Paper = {
  name: 'MCL',
  claim:
    'The curriculum lowers test error below that of random batches: 12.87 against 18.52 on CIFAR-10, and 6.36 against 7.79 on Fashion-MNIST (Table 1).',
  experiment:
    'A small network on CIFAR-10 embeddings and on Fashion, for the steps of nine epochs.',
  setting:
    'All runs take the same steps, those of 30 epochs of 30%. MCL has its defaults, with the paper\'s 1,000 clusters. "Hardest only" is the paper\'s ablation, with no variety and ten clusters throughout; its errors there are 18.04 and 7.95. The paper trains convolutional networks until the loss levels off, and reports the best of five paces by test error.',
  reason:
    "MCL judges a cluster by its middle row, so about half of the rows are never trained on. When the curriculum ends on all clusters (`lastShare=1`), it sees nearly all rows and closes part of the gap, most of it on Fashion. The rest is probably the learner: a small network on ready features has no poor optimum for a curriculum to steer it past. The paper's one linear model gains only 0.15 points.",
  needs: ['CIFAR10'],

  async run() {
    const photos = await raceOn(cifarSet(), 0, REGIME, entrants);
    const clothes = await raceOn(fashion(), 0, REGIME, entrants);
    const sets = { 'CIFAR-10': photos, Fashion: clothes };
    const rowsUsed = Object.keys(entrants).map((name): [string, ...string[]] => [
      name,
      ...Object.values<Races<string>>(sets).map(({ [name]: { trials, setting } }) => {
        const { mean } = estimateOf(trials.map(({ rows }) => rows));
        return ((100 * mean) / setting.trainingRows).toFixed(0);
      }),
    ]);
    return {
      headline: {
        measure: 'Accuracy on CIFAR-10',
        runs: accuraciesBy({ MCL: photos.MCL, random: photos['Random batches'] }),
      },
      checks: Object.entries(sets).flatMap(([name, races]) => [
        leads(`MCL beats random batches on ${name}`, races.MCL, races['Random batches']),
        leads(`MCL beats the hardest only on ${name}`, races.MCL, races['Hardest only']),
      ]),
      tables: [
        accuracyTable(sets),
        { measure: 'Rows ever trained on, %', columns: Object.keys(sets), rows: rowsUsed },
      ],
    };
  },
};
