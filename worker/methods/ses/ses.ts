import { HARDNESS_FOR_ANY_TASK } from '../hardness.ts';
import { defineMethod } from '../method.ts';
import { sesParameters } from './parameters.ts';
import { chooseSpaced, rankByImportance } from './steps.ts';

export const ses = defineMethod({
  id: 'ses',
  title: 'SES',
  kind: 'subset',
  summary: 'When rows repeat each other: keeps hard, well-connected rows, and no two too alike.',
  citation: 'Structural-Entropy-Based Sample Selection for Efficient and Effective Learning',
  adaptation:
    'Difficulty is the margin (AUM) in your recorded run or in a small proxy network or, with neither labels nor a run, the distance to a k-means centre. The paper searches for the cut-off and the class cap at each budget; our cut-off follows its results, halved with labels, and is at least the share of labels that the model doubts. Above 10,000 rows the neighbours are approximate.',
  anyTask: HARDNESS_FOR_ANY_TASK,
  caution:
    'It can lose to random on tables of few columns, where cosine says little, and at small budgets without labels. The class cap evens out the classes, whatever their true shares.',
  needs: ['features'],
  signals: ['dynamics'],
  prefersLabels: true,
  choosesSize: false,
  parameters: sesParameters,
  fit: rankByImportance,
  select: chooseSpaced,
});
