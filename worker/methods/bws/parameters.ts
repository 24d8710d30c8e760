import type { Declarations } from '../../../protocol/methods/parameters.ts';
import { hardnessParameters } from '../hardness.ts';

export const USUAL = { step: 5, penalty: 1, noisy: false, extractor: true };

export const parameters = {
  score: { ...hardnessParameters.score, default: 'el2n' },
  harder: hardnessParameters.harder,
  noisy: {
    type: 'boolean',
    title: 'Labels are noisy',
    help: 'Judge the windows on the easier half of the rows only, where wrong labels are rare. It matters most on small data.',
    stage: 'select',
    default: USUAL.noisy,
  },
  start: {
    type: 'number',
    title: 'Window start (%)',
    help: 'Your own start, from 0 at the hardest row, in place of the best one.',
    stage: 'select',
    perBudget: true,
    default: null,
    min: 0,
    max: 100,
  },
  step: {
    type: 'number',
    title: 'Step (%)',
    help: 'How far apart the starts that are tried lie.',
    stage: 'select',
    default: USUAL.step,
    min: 1,
    max: 100,
  },
  penalty: {
    type: 'number',
    title: 'Ridge penalty',
    help: "The paper's lambda. Larger makes the judging model smoother.",
    stage: 'select',
    default: USUAL.penalty,
    min: 0.001,
    max: 1_000_000,
  },
  extractor: {
    type: 'boolean',
    title: 'Train a feature extractor',
    help: "Judge the windows on the hidden layer of a small network, trained on a budget's worth of random rows. Otherwise, on the features as they are.",
    stage: 'select',
    default: USUAL.extractor,
  },
  ranking: {
    type: 'choice',
    title: 'Ranking',
    help: 'Shared: the window skips the hardest of all rows, so a hard class skips more. Per class: it skips the same share of each, which suits a score that differs in scale between classes.',
    stage: 'fit',
    default: 'shared',
    choices: ['shared', 'per-class'],
  },
  dynamics: hardnessParameters.dynamics,
} as const satisfies Declarations;
