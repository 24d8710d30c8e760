import { UsageError } from '../../../protocol/errors.ts';
import { rulesOfEntrant } from '../../../protocol/experiment/entrants.ts';
import { OWN_SIZE, type Setting } from '../../../protocol/experiment/experiment.ts';
import {
  DEFAULT_SEEDS,
  type ComparedRecipe,
  type ComparisonRequest,
} from '../../../protocol/experiment/requests.ts';
import type { Standing } from '../../../protocol/experiment/standings.ts';
import { parseBudgets, parseSelectionBudget } from '../../../protocol/methods/budget.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { NO_METHOD } from '../../../protocol/steps/steps.ts';
import { shortfallOf } from '../../language/model-plan.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { openDataset, useDataset } from '../dataset/dataset.ts';
import { adoptSourcesOf } from '../dataset/recording.ts';
import { showScreen } from '../view/view.ts';
import { useLanguageModels } from './language-models.ts';
import { choose, currentRun, useRun } from './run.ts';
import { stepsWithoutSources, useSources, withoutSources, withSources } from './signal-sources.ts';
import { confirmedTrainer } from './trainer.ts';

interface ComparisonState extends Required<
  Pick<ComparisonRequest, 'methods' | 'learner' | 'seeds'>
> {
  /** As typed. */
  budgets: string;
  /** Percent; null without the stress test. */
  corrupt: number | null;
  /** Points below all rows that the curator would accept. */
  within: number;
  /** The ticked methods, unless it is the recipe that Select is set to. */
  subject?: 'methods' | 'recipe';
  splitBy?: string;
  subsets?: { path: string }[];
}

const SUGGESTED = ['auto', 'hypercore', 'bws', 'facility-location', 'kcenter', 'herding'];

export const useComparison = datasetStore<ComparisonState>(() => ({
  methods: [],
  budgets: '1%, 5%, 10%, 25%, 50%',
  learner: 'mlp',
  seeds: DEFAULT_SEEDS,
  corrupt: null,
  within: 1,
  subject: 'methods',
  splitBy: undefined,
  subsets: [],
}));

export function suggestMethods(): void {
  const offered = useDataset.getState().open?.summary.methods ?? [];
  const usable = SUGGESTED.filter((id) =>
    offered.some((method) => method.id === id && !method.unavailable),
  );
  useComparison.setState({ methods: usable.slice(0, 4) });
}

/** What was set in Select, less what belongs to one budget or to particular rows. */
function carriedOver({ id, parameters }: OfferedMethod): ParameterValues {
  const given = Object.entries(withSources(parameters, useRun.getState().parameters[id]));
  return Object.fromEntries(
    given.filter(
      ([name]) =>
        !parameters[name].perBudget && !['rows', 'per-class'].includes(parameters[name].type),
    ),
  );
}

/** Select's run, less what names rows: some of those would be held out. */
function recipeFromSelect(): ComparedRecipe {
  const { seed, pins, budget = null, parameters = {}, ...rules } = currentRun();
  const declared = useRun.getState().method?.parameters ?? {};
  const kept = Object.entries(parameters).filter(([name]) => declared[name].type !== 'rows');
  return { ...rules, budget, parameters: Object.fromEntries(kept) };
}

/** The ticked methods, or that of the recipe in Select. */
export function comparedMethods(
  { subject, methods }: ComparisonState,
  { method, selects }: { method: OfferedMethod | null; selects: boolean },
  offered: OfferedMethod[],
): OfferedMethod[] {
  if (subject !== 'recipe') return offered.filter(({ id }) => methods.includes(id));
  return method && selects ? [method] : [];
}

export async function comparisonRequest(signal: AbortSignal): Promise<ComparisonRequest> {
  const { methods: offered } = openDataset().summary;
  const chosen = comparedMethods(useComparison.getState(), useRun.getState(), offered);
  const shortfall = shortfallOf(
    useLanguageModels.getState().offered,
    useSources.getState(),
    chosen,
  );
  if (shortfall) throw new UsageError(`${shortfall.message} See “Scored by”.`);
  const trainer = await confirmedTrainer(signal);
  const { subject, budgets, subsets, ...form } = useComparison.getState();
  const { learner, seeds, corrupt, splitBy } = form;
  const { seed, tokenizer } = useRun.getState();
  const judging = {
    ...(trainer ? { trainer } : { learner, splitBy }),
    ...(subsets?.length ? { subsets } : {}),
    seeds,
    seed,
    corrupt: corrupt ?? undefined,
    tokenizer,
  };
  if (subject === 'recipe')
    return { methods: [], budgets: [], recipes: [recipeFromSelect()], ...judging };
  return {
    methods: chosen.map(({ id }) => id),
    budgets: parseBudgets(budgets),
    parameters: Object.fromEntries(chosen.map((method) => [method.id, carriedOver(method)])),
    ...judging,
  };
}

/**
 * Goes to Select with the steps, method, budget, limits, parameters, signals and first seed that
 * were measured. A method that was measured alone switches Select's steps off, and loses none.
 */
export function apply({ method: id, budget }: Standing, setting: Setting): void {
  const [request, now] = [setting.request as ComparisonRequest, useRun.getState()];
  const entrant = setting.methods.find((each) => each.id === id) ?? { id, title: id };
  const run = rulesOfEntrant(entrant, request);
  const { steps = now.steps.map((step) => ({ ...step, off: true })), limits = [] } = run;
  const rules = {
    steps: stepsWithoutSources(steps),
    limits,
    tokenizer: run.tokenizer,
    seed: request.seed ?? 0,
  };
  const method = openDataset().summary.methods.find((each) => each.id === run.method);
  adoptSourcesOf(run);
  if (run.method === NO_METHOD) choose({ ...rules, selects: false });
  else
    choose({
      ...rules,
      method,
      parameters: { ...now.parameters, [run.method]: withoutSources(run.parameters) },
      ownSize: budget === OWN_SIZE,
      ...(budget !== OWN_SIZE && { budget: parseSelectionBudget(budget) }),
    });
  showScreen('select');
}
