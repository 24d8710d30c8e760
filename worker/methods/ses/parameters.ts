import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import { hardnessParameters } from '../hardness.ts';
import { scoreChoices } from './hardness.ts';

export const sesParameters = {
  score: {
    type: 'score',
    title: 'Difficulty score',
    help: 'A computed score or a column of your own. Auto is aum with labels or a recorded run, and centre without.',
    stage: 'fit',
    default: 'auto',
    choices: scoreChoices,
  },
  harder: hardnessParameters.harder,
  cutoff: {
    type: 'number',
    title: 'Cut-off (%)',
    help: 'The share of hardest rows to bar; below 0, of easiest. By default it follows the budget and the doubtful labels.',
    stage: 'select',
    default: null,
    min: -100,
    max: 100,
  },
  cutPerClass: {
    type: 'boolean',
    title: 'Cut off in each class',
    help: 'Bar that share of every class or cluster, so that a hard one is not emptied.',
    stage: 'select',
    default: false,
  },
  cap: {
    type: 'number',
    title: 'Class cap',
    help: 'A class or cluster gives at most this many times an equal share of the budget.',
    stage: 'select',
    default: 1.1,
    min: 1,
    max: 1000,
  },
  neighbours: {
    type: 'integer',
    title: 'Neighbours',
    help: 'How many similar rows each row is linked to. By default, log2 of the number of rows.',
    stage: 'fit',
    default: null,
    min: 1,
    max: 64,
  },
  clusters: {
    type: 'integer',
    title: 'Clusters',
    help: 'How many stand in for classes. By default the root of the number of rows, up to 100.',
    stage: 'fit',
    default: null,
    min: 1,
    max: 1000,
  },
  height: {
    type: 'integer',
    title: 'Tree height',
    help: 'The most levels of nested communities. By default there is no limit.',
    stage: 'fit',
    default: null,
    min: 2,
    max: 100,
  },
  dynamics: hardnessParameters.dynamics,
} as const satisfies Declarations;

export type SesSettings = ValuesOf<typeof sesParameters>;
