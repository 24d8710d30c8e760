import type { Declarations, ParameterValues } from '../../protocol/methods/parameters.ts';
import { filledClasses, type Pool } from '../features/pool.ts';

/**
 * For a method that declares `usesTarget`. They fill `context.targetPool`, and take `targetRows` out
 * of the pool.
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

/** For a method that declares `textForLabels`: its proxy is a classifier or a language model. */
export const proxyParameters = {
  proxy: {
    type: 'choice',
    title: 'Proxy',
    help: 'The model that judges the rows. Auto takes the classifier where there are classes, and the language model otherwise.',
    stage: 'fit',
    default: 'auto',
    choices: ['auto', 'classifier', 'language'],
  },
} as const satisfies Declarations;

/** Whether those values turn such a method to language data, where labels play no part. */
export function wantsLanguage({ proxy, signals }: ParameterValues, pool: Pool): boolean {
  if (proxy === undefined) return false;
  const hasClasses = filledClasses(pool) > 1 && !pool.target.values;
  return Boolean(signals) || proxy === 'language' || (proxy === 'auto' && !hasClasses);
}
