/** What takes part in a comparison besides plain methods: whole recipes, and those less a step. */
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
  return hasRecipes(setting) ? 'Recipes' : experimentKinds[setting.kind].subject;
}

/** Recipes that each run at one size make no curves, and seek no smallest subset. */
export function triesSizes(setting: Setting): boolean {
  return !hasRecipes(setting) || (setting.request as ComparisonRequest).budgets.length > 1;
}
