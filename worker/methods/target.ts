import type { Declarations } from '../../protocol/parameters.ts';

/**
 * For a method that measures rows against a trusted set. Declaring them fills `context.target`,
 * and takes `targetRows` out of the pool.
 */
export const targetParameters = {
  target: {
    type: 'choice',
    title: 'Target split',
    help: 'The split to aim at, where the dataset has it. A comparison never shows the test split.',
    stage: 'fit',
    default: 'validation',
    choices: ['validation', 'test'],
  },
  targetRows: {
    type: 'rows',
    title: 'Target rows',
    help: 'Training rows to aim at, in place of a split. They are then never selected.',
    stage: 'fit',
    default: [],
  },
} as const satisfies Declarations;
