import { classBudgetParameters } from '../class-budgets.ts';
import { fitGreedy, selectGreedy } from '../greedy/selection.ts';
import { defineMethod } from '../method.ts';
import { facilityGreedy } from './lazy-greedy.ts';

export const facilityLocation = defineMethod({
  id: 'facility-location',
  title: 'Facility location',
  kind: 'subset',
  summary: 'For a small, representative subset: gives every row a kept row close to it.',
  citation: 'Submodularity in Data Subset Selection and Active Learning',
  adaptation:
    "The paper's nearest-neighbour objective, on squared distances, by exact lazy greedy in each class. The kept rows are not weighted.",
  caution:
    'Wrong labels form clusters of their own inside a class, and it covers those too, so on noisy labels it can lose to random.',
  needs: ['features'],
  choosesSize: false,
  parameters: classBudgetParameters,

  fit: (context) =>
    fitGreedy(context, facilityGreedy, {
      title: 'How well the kept rows stand for the rest',
      yLabel: 'Mean squared distance to a kept row',
    }),
  select: selectGreedy,
});
