import { OWN_SIZE, type Setting } from '../../../protocol/experiment/experiment.ts';
import { DEFAULT_SEEDS, type ComparisonRequest } from '../../../protocol/experiment/requests.ts';
import type { Standing } from '../../../protocol/experiment/standings.ts';
import { parseBudget, parseBudgets } from '../../../protocol/methods/budget.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { openDataset, useDataset } from '../dataset/dataset.ts';
import { showScreen } from '../view/view.ts';
import { choose, useRun, withSignals } from './run.ts';

interface ComparisonState extends Pick<ComparisonRequest, 'methods' | 'learner' | 'seeds'> {
  /** As typed. */
  budgets: string;
  /** Percent; null without the stress test. */
  corrupt: number | null;
  /** Points below all rows that the curator would accept. */
  within: number;
}

const SUGGESTED = ['auto', 'hypercore', 'bws', 'facility-location', 'kcenter', 'herding'];

export const useComparison = datasetStore<ComparisonState>(() => ({
  methods: [],
  budgets: '1%, 5%, 10%, 25%, 50%',
  learner: 'mlp',
  seeds: DEFAULT_SEEDS,
  corrupt: null,
  within: 1,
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
  const given = Object.entries(useRun.getState().parameters[id] ?? {});
  return Object.fromEntries(
    given.filter(
      ([name]) =>
        !parameters[name].perBudget && !['rows', 'per-class'].includes(parameters[name].type),
    ),
  );
}

export function comparisonRequest(): ComparisonRequest {
  const { methods, budgets, learner, seeds, corrupt } = useComparison.getState();
  const chosen = openDataset().summary.methods.filter(({ id }) => methods.includes(id));
  return {
    methods: chosen.map(({ id }) => id),
    budgets: parseBudgets(budgets),
    parameters: Object.fromEntries(chosen.map((method) => [method.id, carriedOver(method)])),
    learner,
    seeds,
    seed: useRun.getState().seed,
    corrupt: corrupt ?? undefined,
  };
}

/** Goes to Select with the method, budget, parameters, signals and first seed that were measured. */
export function apply({ method: id, budget }: Standing, { request }: Setting): void {
  const method = openDataset().summary.methods.find((each) => each.id === id);
  const measured = (request as ComparisonRequest).parameters?.[id] ?? {};
  const others = method?.parameters.signals
    ? withSignals(measured.signals as string | undefined)
    : useRun.getState().parameters;
  choose({
    method,
    parameters: { ...others, [id]: measured },
    seed: request.seed ?? 0,
    ownSize: budget === OWN_SIZE,
    ...(budget !== OWN_SIZE && { budget: parseBudget(budget) }),
  });
  showScreen('select');
}
