/** What the flags of `winnow compare` ask for. */
import { parse } from 'node:path';
import { UsageError } from '../protocol/errors.ts';
import type { ComparedRecipe, ComparisonRequest } from '../protocol/experiment/requests.ts';
import { parseBudgets } from '../protocol/methods/budget.ts';
import type { Run } from '../protocol/methods/results.ts';
import { NO_METHOD } from '../protocol/steps/steps.ts';
import { findMethod } from '../worker/index.ts';
import { commaList, type DataFlags } from './data-flags.ts';
import type { TrainerFlags } from './compare-trainer.ts';
import { modelSettings, requireModelUser, type ModelFlags } from './model-flags.ts';
import { parseMethodSettings } from './settings.ts';
import { rulesOf, settingsLeft, type StepFlags } from './step-flags.ts';

export const DEFAULT_BUDGETS = '1%,5%,10%,25%';

export interface CompareFlags extends DataFlags, StepFlags, TrainerFlags, ModelFlags {
  methods?: string;
  recipe?: string[];
  subset?: string[];
  budgets?: string;
  learner: ComparisonRequest['learner'];
  seeds: number;
  corrupt?: number;
  within: number;
  splitBy?: string;
  dynamics?: string;
  json?: boolean;
  output?: string;
}

/** `--budgets` replaces a recipe's own budget. */
function recipeOf({ file, run }: { file: string; run: Run }, hasBudgets: boolean): ComparedRecipe {
  const { seed, pins, budget, ...rules } = run;
  return { ...rules, name: parse(file).name, budget: hasBudgets ? undefined : (budget ?? null) };
}

/**
 * Steps and limits make a recipe of each method, or one that only cleans if no method is named.
 * `flags.budgets` is undefined unless the curator gave it.
 */
export function requestOf(
  flags: CompareFlags,
  saved: { file: string; run: Run }[],
): ComparisonRequest {
  const { learner, seeds, seed, corrupt, splitBy, subset } = flags;
  const { steps, limits, tokenizer } = rulesOf(flags);
  const hasRules = Boolean(steps ?? limits);
  if (flags.methods === undefined && !hasRules && saved.length === 0 && !subset)
    throw new UsageError(
      'Give what to compare: --methods, such as auto,kcenter; steps, such as --drop duplicates; --recipe; or --subset.',
    );
  const named = flags.methods === undefined ? [] : [...new Set(commaList(flags.methods))];
  const methods = hasRules && named.length === 0 ? [NO_METHOD] : named;
  requireModelUser(methods, flags);
  const models = methods.flatMap((id) => modelSettings(id, flags).map((each) => `${id}.${each}`));
  const parameters = parseMethodSettings(
    methods.map((id) => findMethod('subset', id)),
    [...models, ...settingsLeft(flags)],
  );
  const recipes: ComparedRecipe[] = [
    ...(hasRules ? methods : []).map((method) => ({
      steps,
      method,
      limits,
      parameters: parameters[method],
    })),
    ...saved.map((each) => recipeOf(each, flags.budgets !== undefined)),
  ];

  const choosers = [...methods, ...saved.map(({ run }) => run.method)];
  if (flags.budgets !== undefined && recipes.length > 0 && choosers.every((id) => id === NO_METHOD))
    throw new UsageError('A budget needs a method to choose the rows, such as --methods auto.');
  // Methods beside saved recipes run at those recipes' budgets, where they can be compared.
  const inherited = recipes.flatMap(({ budget }) => budget ?? []);
  const needsBudgets = recipes.length === 0 || methods.some((id) => id !== NO_METHOD);
  // Without any, they run at the sizes of the outside subsets.
  const usual = inherited.length > 0 || subset ? inherited : parseBudgets(DEFAULT_BUDGETS);
  return {
    methods: hasRules ? [] : methods,
    budgets: flags.budgets !== undefined ? parseBudgets(flags.budgets) : needsBudgets ? usual : [],
    parameters: hasRules ? {} : parameters,
    recipes: recipes.length > 0 ? recipes : undefined,
    subsets: subset?.map((path) => ({ path })),
    tokenizer,
    splitBy,
    learner,
    seeds,
    seed,
    corrupt,
  };
}
