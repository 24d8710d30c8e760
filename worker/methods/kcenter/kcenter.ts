import { classBudgetParameters } from '../class-budgets.ts';
import { LARGE_POOL_ROWS } from '../greedy/divide.ts';
import { fitGreedy, selectGreedy } from '../greedy/selection.ts';
import { defineMethod } from '../method.ts';
import { farthestFirstGreedy } from './farthest-first.ts';

/** A row costs as much as its region has picks, so a large pool gets smaller regions. */
const inLargePool = { ...farthestFirstGreedy, mostRows: 16_384 };

export const kcenter = defineMethod({
  id: 'kcenter',
  title: 'k-center',
  kind: 'subset',
  summary: 'When no rare case may be missed: keeps adding the row farthest from those kept.',
  citation: 'Active Learning for Convolutional Neural Networks: A Core-Set Approach',
  adaptation:
    "The greedy form, without the paper's integer program. It runs in each class, and starts from the row nearest the mean rather than from a labelled pool.",
  caution:
    'It takes outliers and wrong labels first, so it loses to random at small budgets and on noisy labels.',
  intendedBudgets: {
    unit: 'percent',
    least: 20,
    needsClasses: true,
    advice: 'Its first rows are outliers. To train a classifier, use Auto.',
  },
  needs: ['features'],
  choosesSize: false,
  parameters: classBudgetParameters,

  fit: (context) =>
    fitGreedy(context, context.pool.size > LARGE_POOL_ROWS ? inLargePool : farthestFirstGreedy, {
      title: 'How far a dropped row can lie from a kept one',
      yLabel: 'Covering radius, mean of the classes',
    }),
  select: selectGreedy,
});
