/** What takes part in a comparison besides plain methods: whole recipes, and those less a step. */
import { formatBudget } from '../methods/budget.ts';
import type { Run } from '../methods/results.ts';
import { NO_METHOD } from '../steps/steps.ts';
import type { Entrant, Setting } from './experiment.ts';
import { experimentKinds } from './kinds.ts';
import type { ComparisonRequest } from './requests.ts';

/** What an entrant runs, but for its budget and seed. */
export function rulesOfEntrant({ id, recipe, off = [] }: Entrant, request: ComparisonRequest): Run {
  const asked = recipe === undefined ? undefined : request.recipes?.[recipe];
  if (!asked)
    return { method: id, parameters: request.parameters?.[id], tokenizer: request.tokenizer };
  const { method, parameters, limits, tokenizer = request.tokenizer } = asked;
  const steps = asked.steps?.map((step, at) => (off.includes(at) ? { ...step, off: true } : step));
  return { steps, method, parameters, limits, tokenizer };
}

/** Such as "step 2", for the steps that an entrant switches off. */
export function describeOff(off: number[]): string {
  return off.length === 1 ? `step ${off[0] + 1}` : 'any step';
}

/** Beside the only recipe, "Without step 2" needs no more. */
export function shortTitle(
  { title, off }: Pick<Entrant, 'title' | 'off'>,
  setting: Setting,
): string {
  const isAlone = setting.methods.filter(({ steps }) => steps).length === 1;
  return off && isAlone ? `Without ${describeOff(off)}` : title;
}

export function hasRecipes({ methods }: Setting): boolean {
  return methods.some(({ recipe }) => recipe !== undefined);
}

export function hasSubsets({ methods }: Setting): boolean {
  return methods.some(({ subset }) => subset !== undefined);
}

/** Whether an entrant is a subset that was made elsewhere, which Select cannot make again. */
export function isOutside(id: string, { methods }: Setting): boolean {
  return methods.some((each) => each.id === id && each.subset !== undefined);
}

/** False for a budget that is only there as the size of an outside subset. */
export function isAskedFor(budget: string, setting: Setting): boolean {
  const { budgets } = setting.request as ComparisonRequest;
  return !hasSubsets(setting) || budgets.some((each) => each && formatBudget(each) === budget);
}

/** Whether all that is compared are recipes without a method. */
export function onlyCleans(setting: Setting): boolean {
  const { methods, recipes = [] } = setting.request as ComparisonRequest;
  return (
    hasRecipes(setting) &&
    methods.length === 0 &&
    recipes.every(({ method }) => method === NO_METHOD)
  );
}

/** What an experiment compares, as a heading. */
export function subjectOf(setting: Setting): string {
  if (hasRecipes(setting)) return 'Recipes';
  return hasSubsets(setting) ? 'Subsets' : experimentKinds[setting.kind].subject;
}

/** Recipes and outside subsets that each have one size make no curves, and seek no smallest subset. */
export function triesSizes(setting: Setting): boolean {
  const hasOwnSizes = hasRecipes(setting) || hasSubsets(setting);
  return !hasOwnSizes || (setting.request as ComparisonRequest).budgets.length > 1;
}

/** A classifier of crops needs far fewer pictures than a detector, so it must not size a subset. */
export function seeksSmallest(setting: Setting): boolean {
  return triesSizes(setting) && setting.measures[0] !== 'boxBalanced';
}
