/** Trains Compare's learner on the subsets of several methods, at several budgets. */
import type { Selection } from '../../../protocol/methods/results.ts';
import type { Curation } from '../../../worker/curation.ts';
import { testAccuracy, type Entrant } from './rounds.ts';
import type { Check, Runs } from '../paper.ts';
import { TEST_ROWS } from './opened.ts';

export const SEEDS = 3;

/** By budget, such as "10%", and then by entrant. */
export type ByBudget<Name extends string> = Record<string, Record<Name, Runs>>;

/** Test accuracies. A seed is finished before the next begins, so that it fits each method once. */
export async function overBudgets<Name extends string>(
  curation: Curation,
  entrants: Record<Name, Entrant>,
  percents: number[],
  onSelection?: (name: Name, budget: string, selection: Selection) => void,
): Promise<ByBudget<Name>> {
  const [accuracy, results] = [await testAccuracy(curation), {} as ByBudget<Name>];
  for (let seed = 0; seed < SEEDS; seed++) {
    for (const name in entrants) {
      const [method, parameters] = entrants[name];
      for (const percent of percents) {
        const selection = await curation.select({ method, parameters, seed, budget: { percent } });
        const own = (results[`${percent}%`] ??= {} as Record<Name, Runs>);
        (own[name] ??= []).push(await accuracy(selection.kept, seed, selection.weights));
        onSelection?.(name, `${percent}%`, selection);
      }
    }
  }
  return results;
}

export function beats<Name extends string>(
  results: ByBudget<Name>,
  [own, rival]: [Name, Name],
  budget: string,
): Check {
  return {
    claim: `${own} beats ${rival === 'Random' ? 'random' : rival} at ${budget}`,
    ahead: results[budget][own],
    behind: results[budget][rival],
    testRows: TEST_ROWS,
  };
}
