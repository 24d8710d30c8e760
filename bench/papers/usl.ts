import { positions } from '../../worker/compute/order.ts';
import type { Curation } from '../../worker/curation.ts';
import { cifarSet } from '../cifar10.ts';
import { bySeed, eachBySeed, sideBySide, stratified } from './runs/grid.ts';
import { buyLabels, testAccuracy, type Entrant } from './runs/rounds.ts';
import type { Paper, Runs } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';

const SEEDS = 5;
const entrants: Record<string, Entrant> = { USL: ['usl'], Random: ['random'] };

async function firstLabels(
  curation: Curation,
  batch: number,
  more: Record<string, Entrant> = {},
): Promise<Record<string, Runs>> {
  const [{ whole }, accuracy] = [curation.workspace.edited, await testAccuracy(curation, 'linear')];
  const campaign = { start: new Int32Array(), offered: positions(whole.size), batch, rounds: 1 };
  return {
    ...(await eachBySeed({ ...entrants, ...more }, SEEDS, async (entrant, seed) => {
      const [rows] = await buyLabels(curation, entrant, { ...campaign, seed });
      return accuracy(rows, seed);
    })),
    Stratified: await bySeed(SEEDS, (seed) => accuracy(stratified(whole, batch, seed), seed)),
  };
}

function leadOf({ USL, Random }: Record<string, Runs>): Runs {
  return USL.map((own, seed) => own - Random[seed]);
}

export const paper: Paper = {
  name: 'USL',
  claim:
    'With 40 CIFAR-10 labels on pretrained features, USL scores 76.6, against 60.8 for random and 66.5 for stratified rows. The lead shrinks with more labels (Table 10).',
  experiment:
    'CIFAR-10: 40, 100 or 250 rows chosen without labels, and a linear classifier on the embeddings.',
  setting:
    "One batch is chosen from all 50,000 rows. Stratified draws equally many random rows from each true class, which no curator could do. The paper's nearest setting also trains a classifier on self-supervised features. Its FixMatch runs, which train a network from pixels, are not repeated.",
  needs: ['CIFAR10'],

  run: () =>
    withSet(cifarSet(), 0, async (curation) => {
      const few = await firstLabels(curation, 40, { 'USL-T': ['usl', { trained: true }] });
      const [some, many] = [await firstLabels(curation, 100), await firstLabels(curation, 250)];
      const { USL, Random, Stratified } = few;
      const testRows = TEST_ROWS;
      return {
        headline: { measure: 'Accuracy with 40 labels', runs: { USL, Random, Stratified } },
        checks: [
          { claim: 'USL beats random with 40 labels', ahead: USL, behind: Random, testRows },
          { claim: 'It beats stratified rows too', ahead: USL, behind: Stratified, testRows },
          { claim: 'USL-T beats random', ahead: few['USL-T'], behind: Random, testRows },
          {
            claim: "USL's lead is larger with 40 labels than with 250",
            ahead: leadOf(few),
            behind: leadOf(many),
          },
        ],
        tables: [
          sideBySide('Test accuracy, %', {
            '40 labels': few,
            '100 labels': some,
            '250 labels': many,
          }),
        ],
      };
    }),
};
