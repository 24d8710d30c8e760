import type { Declarations } from '../../../protocol/methods/parameters.ts';
import { classBudgetParameters } from '../class-budgets.ts';

export const parameters = {
  costWeight: {
    type: 'number',
    title: 'Cost of a wrong label',
    help: 'The w in J = TPR - w × FPR. Above 1 the spheres shrink; below 1 they grow.',
    stage: 'select',
    default: 1,
    min: 0.01,
    max: 100,
  },
  radius: {
    type: 'per-class',
    title: 'Radius',
    help: "Your own radius for a class, in place of the one that Youden's J or the budget gives.",
    stage: 'select',
    default: [],
  },
  ...classBudgetParameters,
  crossFit: {
    type: 'choice',
    title: 'Cross-fit',
    help: 'Measure each row with a network that never saw it. Auto does so for small classes.',
    stage: 'fit',
    default: 'auto',
    choices: ['auto', 'always', 'never'],
  },
  steps: {
    type: 'integer',
    title: 'Training steps',
    help: 'Per class; by default 10 passes over it, down to 5 for wide features. Too many, and wrong labels are memorised.',
    stage: 'fit',
    default: null,
    min: 1,
    max: 100_000,
  },
  hidden: {
    type: 'integer',
    title: 'Hidden units',
    help: "The width of each class's network.",
    stage: 'fit',
    default: 32,
    min: 2,
    max: 1024,
  },
  learningRate: {
    type: 'number',
    title: 'Learning rate',
    help: "Adam's step size. A class of over 3,200 rows doubles it, along with its batches.",
    stage: 'fit',
    default: 0.001,
    min: 0.000001,
    max: 0.1,
  },
} as const satisfies Declarations;
