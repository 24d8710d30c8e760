import type { Experiment } from '../../protocol/experiment/experiment.ts';
import { estimateOf } from '../../protocol/experiment/verdict.ts';
import { formatCount } from '../../protocol/words.ts';
import { cifarSet } from '../cifar10.ts';
import { fashion } from '../data.ts';
import type { Paper, Table } from './paper.ts';
import { trainOnSelection } from './runs/fixed-subset.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';
import { accuraciesBy, accuraciesOf, accuracyTable, leads } from './runs/races.ts';
import { raceEach, raceOn, type Entrants } from './runs/races.ts';

const REGIME = { budget: { percent: 10 }, seeds: 5 };

const entrants = {
  RS2: ['rs2'],
  'RS2, with replacement': ['rs2', { sampling: 'replacement' }],
  'Fixed random': ['random'],
} satisfies Entrants<string>;

const schedules = {
  'Full training, in ten times the steps': ['all'],
  'Fixed random': ['random'],
  RS2: ['rs2'],
  SRS: ['srs'],
  'Selective backprop': ['selective-backprop'],
  'Minimax curriculum': ['mcl'],
  SST: ['sst'],
} satisfies Entrants<string>;

/** A share within one run depends less on the machine than seconds do. */
function costCells({ trials }: Experiment): string[] {
  const shares = trials.map(({ seconds, curve = [] }) => seconds / curve[curve.length - 1].seconds);
  return [
    formatCount(Math.round(estimateOf(trials.map(({ rows }) => rows)).mean)),
    `${(100 * estimateOf(shares).mean).toFixed(0)}%`,
  ];
}

async function costTable(): Promise<Table> {
  const races = await raceOn(fashion(), 0, { ...REGIME, seeds: 3 }, schedules);
  return {
    measure: 'Every schedule, on Fashion at 10%',
    columns: ['Test accuracy, %', 'Distinct rows', 'Time that goes on choosing'],
    rows: Object.entries(races).map(([name, race]) => [
      name,
      accuraciesOf(race),
      ...costCells(race),
    ]),
  };
}

export const paper: Paper = {
  name: 'RS2',
  claim:
    'Fresh random rows each epoch beat every fixed subset: 91.7 at 10% of CIFAR-10, against 78.4 for random and 85.0 for the best (Table 5).',
  experiment: 'A small network on CIFAR-10 embeddings, for 30 epochs of 10%.',
  setting:
    "Every run takes the same steps from the same weights, with the learning rate's decay fitted to them. The fixed rivals, two of the paper's, select once with their defaults. The paper trains ResNet-18 for 200 epochs; with 30% wrong labels it finds 74.4 against 40.9 (Table 4). The second table sets each of Winnow's schedules for training from scratch beside RS2, with the cost of choosing its rows.",
  needs: ['CIFAR10'],

  async run() {
    const { clean, forgetting, facilities } = await withSet(cifarSet(), 0, async (curation) => ({
      clean: await raceEach(curation, REGIME, entrants),
      forgetting: await trainOnSelection(curation, 'forgetting', REGIME),
      facilities: await trainOnSelection(curation, 'facility-location', REGIME),
    }));
    const noisy = await raceOn(cifarSet(), 30, REGIME, entrants);
    const [ahead, testRows] = [accuraciesOf(clean.RS2), TEST_ROWS];
    const table = accuracyTable({ 'CIFAR-10': clean, '30% wrong labels': noisy });
    table.rows.push(['Forgetting', forgetting, ''], ['Facility location', facilities, '']);
    return {
      headline: {
        measure: 'Accuracy',
        runs: accuraciesBy({ RS2: clean.RS2, 'fixed random': clean['Fixed random'] }),
      },
      checks: [
        leads('RS2 beats a fixed random subset', clean.RS2, clean['Fixed random']),
        { claim: 'RS2 beats forgetting', ahead, behind: forgetting, testRows },
        { claim: 'RS2 beats facility location', ahead, behind: facilities, testRows },
        leads('RS2 beats fixed random with 30% wrong labels', noisy.RS2, noisy['Fixed random']),
      ],
      tables: [table, await costTable()],
    };
  },
};
