import { cifarSet } from '../cifar10.ts';
import type { Paper } from './paper.ts';
import { accuraciesBy, accuracyTable, leads, raceOn, type Entrants } from './runs/races.ts';

const REGIME = { budget: { percent: 10 }, epochs: 15, seeds: 3 };
/** In points. The paper has only plots, and names no margin. */
const NO_REAL_GAIN = 1;

const entrants = {
  'By loss': ['selective-backprop', { saving: 'rows', rule: 'loss' }],
  'By gradient matching': ['selective-backprop', { saving: 'rows', rule: 'matching' }],
  'At random': ['selective-backprop', { saving: 'rows', rule: 'random' }],
} satisfies Entrants<string>;

export const paper: Paper = {
  name: 'Selective backprop',
  claim:
    'A negative result: picking rows by loss or by gradient matching fails to beat random picks (Figure 1), and wrong labels hurt the loss rule most (Figure 2).',
  experiment:
    'A small network on CIFAR-10 embeddings learns from 10% of each batch, for 15 epochs.',
  setting:
    "As in the paper (`saving=rows`), every batch of 128 rows is run forward, and the step is taken on 13 of them. The paper gives plots and no margin, so a rule counts as failing to beat random if it gains less than one point. It trains ResNet-18 for 200 epochs and takes each run's best accuracy, where we take the last. Winnow's default pools picks into full batches, and is in the table under [RS2](#rs2).",
  needs: ['CIFAR10'],

  async run() {
    const clean = await raceOn(cifarSet(), 0, REGIME, entrants);
    const noisy = await raceOn(cifarSet(), 10, REGIME, entrants);
    const { 'By loss': loss, 'By gradient matching': matching, 'At random': random } = clean;
    const noisyLoss = noisy['By loss'];
    return {
      headline: { measure: 'Accuracy', runs: accuraciesBy({ 'by loss': loss, matching, random }) },
      checks: [
        leads('Random is within a point of the loss rule', random, loss, NO_REAL_GAIN),
        leads('Random is within a point of matching', random, matching, NO_REAL_GAIN),
        leads('With wrong labels, random beats the loss rule', noisy['At random'], noisyLoss),
        leads(
          'With wrong labels, matching beats the loss rule',
          noisy['By gradient matching'],
          noisyLoss,
        ),
      ],
      tables: [accuracyTable({ 'CIFAR-10': clean, '10% wrong labels': noisy })],
    };
  },
};
