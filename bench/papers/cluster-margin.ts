import { positions } from '../../worker/compute/order.ts';
import { Random } from '../../worker/compute/random.ts';
import { cifarSet } from '../cifar10.ts';
import { fashion, madeSet, type BenchSet } from '../data.ts';
import { eachBySeed, sideBySide } from './runs/grid.ts';
import { buyLabels, testAccuracy, type Entrant } from './runs/rounds.ts';
import type { Paper, Runs } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';

const [ROUNDS, SEEDS] = [2, 3];

const entrants = {
  'Cluster-Margin': ['cluster-margin'],
  Random: ['random'],
  Margin: ['margin'],
} satisfies Record<string, Entrant>;

function finalAccuracy(
  set: BenchSet,
  [first, batch]: [number, number],
  asInPaper: Entrant[1],
): Promise<Record<string, Runs>> {
  return withSet(set, 0, async (curation) => {
    const [offered, accuracy] = [
      positions(curation.workspace.edited.whole.size),
      await testAccuracy(curation),
    ];
    const all: Record<string, Entrant> = {
      ...entrants,
      "With the paper's cut": ['cluster-margin', { cut: 'size', ...asInPaper }],
    };
    return eachBySeed(all, SEEDS, async (entrant, seed) => {
      const start = new Random(seed).sample(offered, first);
      const campaign = { start, offered, batch, rounds: ROUNDS, seed };
      return accuracy((await buyLabels(curation, entrant, campaign))[ROUNDS - 1], seed);
    });
  });
}

export const paper: Paper = {
  name: 'Cluster-Margin',
  claim:
    'With batches of 5,000 it beats random and margin on CIFAR-10 (Figure 3). On Open Images it needs 37% of the labels that margin needs (Table 2).',
  experiment:
    'CIFAR-10: 10,000 random labels, then two batches of 5,000. Also a pool full of near-copies.',
  setting:
    "The paper's CIFAR-10 sizes, with half its rounds; Compare's MLP is trained at the end. Open Images is out of reach, so the paper's reason for large batches, that margin fills them with like rows, is tested on 3,000 Fashion rows with ten near-copies each: 500 random labels, then two batches of 1,000. The paper's cut has a shortlist and a mean cluster size of 1.25 on CIFAR-10, and of 10 on the copies, as on Open Images.",
  reason:
    'CIFAR-10 has few near-copies, so a margin batch wastes little and there is little for clustering to mend. Where copies abound, margin falls behind and Cluster-Margin does not. On these embeddings all the methods end within about a point of each other, which three seeds and 10,000 test rows can barely resolve.',
  needs: ['CIFAR10'],

  async run() {
    const cifar = await finalAccuracy(cifarSet(), [10_000, 5000], { ratio: 1.25 });
    const copied = madeSet('fashion-copied', 'near_copied', fashion().folder);
    const copies = await finalAccuracy(copied, [500, 1000], { ratio: 10 });
    const runs = Object.fromEntries(Object.keys(entrants).map((name) => [name, cifar[name]]));
    return {
      headline: { measure: 'Accuracy on CIFAR-10', runs },
      checks: Object.entries({ 'on CIFAR-10': cifar, 'among near-copies': copies }).flatMap(
        ([where, own]) =>
          ['Random', 'Margin'].map((rival) => ({
            claim: `Cluster-Margin beats ${rival.toLowerCase()} ${where}`,
            ahead: own['Cluster-Margin'],
            behind: own[rival],
            testRows: TEST_ROWS,
          })),
      ),
      tables: [
        sideBySide('Test accuracy, %', { 'CIFAR-10': cifar, 'Fashion, near-copies': copies }),
      ],
    };
  },
};
