/** Who takes part in a comparison: methods, recipes, those with steps switched off, and subsets. */
import { parse } from 'node:path';
import { UsageError } from '../../protocol/errors.ts';
import { describeOff } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS, OWN_SIZE, type Entrant } from '../../protocol/experiment/experiment.ts';
import type { ComparedRecipe, ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { formatBudget, type SelectionBudget } from '../../protocol/methods/budget.ts';
import { activeSteps, NO_METHOD } from '../../protocol/steps/steps.ts';
import { findMethod } from '../methods/registry.ts';
import { requireBudget } from '../methods/run.ts';
import { titleOfStep } from '../steps/registry.ts';

export interface Planned extends Entrant {
  /** As they would be typed, or `OWN_SIZE`. */
  budgets: string[];
}

/** Of those asked for, the ones that the method can run at. */
function budgetsFor(method: string, asked: (SelectionBudget | null)[]): string[] {
  if (method === NO_METHOD) return [OWN_SIZE];
  const possible = asked.filter((each) => each || findMethod('subset', method).choosesSize);
  return [...new Set(possible.map((each) => (each ? formatBudget(each) : OWN_SIZE)))];
}

function namesOf({ name, method, steps, limits = [] }: ComparedRecipe): Entrant {
  if (name) return { id: name, title: name };
  const { title } = findMethod('subset', method);
  if (activeSteps(steps).length > 0)
    return method === NO_METHOD
      ? { id: 'steps', title: 'Cleaned' }
      : { id: `steps+${method}`, title: `Steps + ${title}` };
  return limits.length > 0
    ? { id: `${method}+limits`, title: `${title} with limits` }
    : { id: method, title };
}

/** The whole recipe, then without each step that is on, and then without them all. */
function variantsOf(asked: ComparedRecipe, whole: Planned): Planned[] {
  const steps = asked.steps ?? [];
  const active = [...steps.keys()].filter((at) => !steps[at].off);
  const ablations = [...active.map((at) => [at]), ...(active.length > 1 ? [active] : [])];
  return [
    { ...whole, steps: steps.map(titleOfStep) },
    ...ablations.map((off) => ({
      ...whole,
      id: `${whole.id} without ${describeOff(off)}`,
      title: `${whole.title} without ${describeOff(off)}`,
      off,
    })),
  ];
}

/**
 * Random first, and all the rows last. `sizes` are those of the outside subsets. Without them it
 * needs no dataset, and serves to check the request.
 */
export function entrantsOf(
  { methods, recipes = [], subsets = [], ...request }: ComparisonRequest,
  sizes: SelectionBudget[] = subsets.map(() => ({ count: 1 })),
): Planned[] {
  const budgets = request.budgets.length > 0 ? request.budgets : sizes;
  const entrants: Planned[] = [...new Set(['random', ...methods])].map((id) => {
    const asked =
      id === 'random' ? [...recipes.flatMap(({ budget }) => budget ?? []), ...sizes] : [];
    const { title } = findMethod('subset', id);
    return { id, title, budgets: budgetsFor(id, [...budgets, ...asked]) };
  });
  const last = { id: ALL_ROWS, title: 'All rows', budgets: ['100%'] };
  const distinct = (named: Entrant, mark: string): Entrant => {
    const isTaken = [...entrants, last].some(
      ({ id, title }) => id === named.id || title === named.title,
    );
    return isTaken ? { id: `${named.id} (${mark})`, title: `${named.title} (${mark})` } : named;
  };

  recipes.forEach((asked, recipe) => {
    const { method, budget } = asked;
    if (budget) requireBudget({ method, budget });
    const own = budgetsFor(
      method,
      budget === undefined && budgets.length > 0 ? budgets : [budget ?? null],
    );
    if (own.length === 0) requireBudget({ method });
    const whole = { ...distinct(namesOf(asked), `recipe ${recipe + 1}`), recipe, budgets: own };
    entrants.push(...variantsOf(asked, whole));
  });
  subsets.forEach(({ name, path }, subset) => {
    const id = name || parse(path).name;
    const named = distinct({ id, title: id }, `subset ${subset + 1}`);
    entrants.push({ ...named, subset, budgets: [formatBudget(sizes[subset])] });
  });

  if (entrants.every((each) => each.budgets.length === 0))
    throw new UsageError('None of these methods chooses its own size. Give a budget, such as 10%.');
  // Where recipes only clean, each has a random subset of its own size and needs no other.
  const isIdle = recipes.length > 0 && entrants[0].budgets.length === 0;
  return [...entrants.slice(Number(isIdle)), last];
}
