import { estimateOf } from '../../protocol/experiment/verdict.ts';
import { otherRows, positions, sortedBy } from '../../worker/compute/order.ts';
import { Random } from '../../worker/compute/random.ts';
import type { Curation } from '../../worker/curation.ts';
import { narrowed, type Pool } from '../../worker/features/pool.ts';
import { cifar10, cifarSet } from '../cifar10.ts';
import { fashion } from '../data.ts';
import { kept } from '../kept.ts';
import { python } from '../processes.ts';
import { eachBySeed, sideBySide } from './runs/grid.ts';
import { buyLabels, testAccuracy, type Entrant } from './runs/rounds.ts';
import type { Check, Paper, Runs } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';

const [START, BATCH, ROUNDS, SEEDS] = [200, 80, 5, 5];
const [POOL_ROWS, VALIDATION_ROWS] = [10_000, 1000];
/** The share of the pictures, darkest first, that a shifted target is drawn from. */
const TARGET_SHARE = 0.2;

const entrants = {
  MELL: ['eer'],
  Random: ['random'],
  BALD: ['bald'],
  'MELL, `posterior=laplace`': ['eer', { posterior: 'laplace' }],
} satisfies Record<string, Entrant>;
type Areas = Record<keyof typeof entrants, Runs>;
type Levels = Record<'train' | 'test', number[]>;

interface Shift {
  startOf(random: Random): Int32Array;
  /** The training rows that are like the target. */
  like: Int32Array;
  test?: Pool;
}

function darkest(levels: number[], count: number): Int32Array {
  return sortedBy(positions(levels.length), levels).slice(0, count).sort();
}

/** The mean test accuracy over the rounds. */
async function areas(curation: Curation, { startOf, like, test }: Shift): Promise<Areas> {
  const { whole } = curation.workspace.edited;
  const accuracy = await testAccuracy(curation, 'mlp', test);
  return eachBySeed(entrants, SEEDS, async (entrant: Entrant, seed) => {
    const random = new Random(seed);
    const [start, validation] = [startOf(random), random.sample(like, VALIDATION_ROWS)];
    const offered = random.sample(otherRows(validation, whole.size), POOL_ROWS);
    const target = narrowed(whole, validation);
    const campaign = { start, offered, target, batch: BATCH, rounds: ROUNDS, seed };
    const bought = await buyLabels(curation, entrant, campaign);
    return estimateOf(await Promise.all(bought.map((rows) => accuracy(rows, seed)))).mean;
  });
}

/** The paper's shift. */
function darkStart({ train }: Levels): Shift {
  const start = darkest(train, START);
  return { startOf: () => start, like: otherRows(start, train.length) };
}

function darkTarget({ workspace }: Curation, { train, test }: Levels): Shift {
  const [like, tested] = [train, test].map((own) => darkest(own, TARGET_SHARE * own.length));
  return {
    startOf: (random) => random.sample(positions(train.length), START),
    like,
    test: narrowed(workspace.edited.split('test') as Pool, tested),
  };
}

export const paper: Paper = {
  name: 'EER',
  claim:
    'Starting from the darkest pictures, MELL beats random on CIFAR-10 (84.11 against 83.10) and BALD on MNIST (91.96 against 86.03; Table 5).',
  experiment:
    'CIFAR-10 and Fashion: the 200 darkest pictures, then five batches of 80; also a shifted target.',
  setting:
    "The sizes are those of the paper's MNIST runs, with half the rounds and a pool of 10,000. MELL aims at 1,000 unlabelled validation rows, and Compare's MLP is trained after each batch. In the paper only the first labels are shifted. The last column tests the case that it argues for but does not run: the first labels and the pool are drawn from all pictures, while the validation and test rows are the darkest fifth.",
  reason:
    "The darkest 200 pictures are far from even in their classes, and dropout in one hidden layer disagrees most about the classes that the network already knows, so MELL asks for more of those. The paper's CIFAR-10 run starts from 20,000 labels, which leaves no class unfamiliar. The last row is the control: linear models do better from a dark start, but hardly follow a target. BALD uses those by default.",
  needs: ['CIFAR10'],

  async run() {
    const ofCifar = kept('CIFAR-10 brightness', () =>
      python<Levels>('brightness', cifar10()?.pictures ?? ''),
    );
    const ofFashion = python<Levels>('brightness');
    const cifar = await withSet(cifarSet(), 0, (curation) => areas(curation, darkStart(ofCifar)));
    const [started, aimed] = await withSet(fashion(), 0, async (curation) => [
      await areas(curation, darkStart(ofFashion)),
      await areas(curation, darkTarget(curation, ofFashion)),
    ]);
    const leads = (claim: string, own: Areas, rival: keyof Areas, testRows = TEST_ROWS): Check => ({
      claim: `MELL beats ${claim}`,
      ahead: own.MELL,
      behind: own[rival],
      testRows,
    });
    return {
      headline: {
        measure: 'Mean accuracy',
        runs: {
          'MELL from a dark start': cifar.MELL,
          'random from it': cifar.Random,
          'MELL on a dark target': aimed.MELL,
          'random on it': aimed.Random,
        },
      },
      checks: [
        leads('random from a dark start, on CIFAR-10', cifar, 'Random'),
        leads('BALD from a dark start, on Fashion', started, 'BALD'),
        leads('random on a dark target', aimed, 'Random', TARGET_SHARE * TEST_ROWS),
        leads('BALD on a dark target', aimed, 'BALD', TARGET_SHARE * TEST_ROWS),
      ],
      tables: [
        sideBySide('Mean test accuracy over the rounds, %', {
          'CIFAR-10, dark start': cifar,
          'Fashion, dark start': started,
          'Fashion, dark target': aimed,
        }),
      ],
    };
  },
};
