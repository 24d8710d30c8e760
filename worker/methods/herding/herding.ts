import { classBudgetParameters } from '../class-budgets.ts';
import { MOST_PAIRED_ROWS } from '../greedy/greedy.ts';
import { fitGreedy, selectGreedy } from '../greedy/selection.ts';
import { defineMethod } from '../method.ts';
import { herdTask, type Match } from './herd.ts';

export const herding = defineMethod({
  id: 'herding',
  title: 'Herding',
  kind: 'subset',
  summary:
    'For a subset with the same statistics: keeps its mean, or its distribution, on that of all rows.',
  citation: 'Herding Dynamical Weights to Learn',
  adaptation:
    'It runs in each class, takes no row twice, and always adds the row that leaves the means closest. Matching the distribution follows "Super-Samples from Kernel Herding", with a Gaussian kernel as wide as the class.',
  caution:
    'Matching only the mean favours central rows and can lose badly to random; matching the distribution does not. Neither removes wrong labels.',
  needs: ['features'],
  choosesSize: false,
  parameters: {
    match: {
      type: 'choice',
      title: 'Match',
      help: 'Only the mean of the features, or their whole distribution (kernel herding).',
      stage: 'fit',
      default: 'mean',
      choices: ['mean', 'distribution'],
    },
    ...classBudgetParameters,
  },

  fit: (context, { match }) =>
    fitGreedy(
      context,
      { name: 'herding 1', task: herdTask, settings: match as Match, mostRows: MOST_PAIRED_ROWS },
      {
        title: `How far the subset is from the ${match} of all`,
        yLabel: "Squared gap (% of random's)",
      },
    ),
  select: selectGreedy,
});
