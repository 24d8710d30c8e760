import { parseBudget, parseBudgets } from '../../protocol/budget.ts';
import type { Update } from '../../protocol/calls.ts';
import {
  OWN_SIZE,
  type Comparison,
  type ComparisonRequest,
  type Measure,
} from '../../protocol/comparison.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import type { OfferedMethod } from '../../protocol/method.ts';
import type { ParameterValues } from '../../protocol/parameters.ts';
import type { SavedComparison } from '../../protocol/project.ts';
import { packRows, unpackRows } from '../../protocol/row-set.ts';
import { standingsOf, type Standing } from '../../protocol/standings.ts';
import { call } from '../engine/client.ts';
import { datasetStore } from './dataset-store.ts';
import { editsKey, openDataset, OTHER_ROLES, useDataset } from './dataset.ts';
import { cancelJobs, runJob } from './jobs.ts';
import { rememberLast } from './newest.ts';
import { changeWork } from './project.ts';
import { choose, useRun } from './run.ts';
import { useView } from './view.ts';

interface ComparisonState extends Pick<ComparisonRequest, 'methods' | 'learner' | 'seeds'> {
  /** As typed. */
  budgets: string;
  /** Percent; null without the stress test. */
  corrupt: number | null;
  comparison: Comparison | null;
  /** Its id in the project. */
  shown: string | null;
  /** The key of the edits that it was made under. */
  edits: string;
  failure: string | null;
  /** What is being looked at; null for the default. */
  measure: Measure | null;
  budget: string | null;
  /** Points below all rows that the curator would accept. */
  within: number;
}

const initial: ComparisonState = {
  methods: [],
  budgets: '1%, 5%, 10%, 25%, 50%',
  learner: 'mlp',
  seeds: 3,
  corrupt: null,
  comparison: null,
  shown: null,
  edits: '',
  failure: null,
  measure: null,
  budget: null,
  within: 1,
};

const SUGGESTED = ['auto', 'hypercore', 'bws', 'facility-location', 'kcenter', 'herding'];

export const useComparison = datasetStore<ComparisonState>(() => initial);

export function suggestMethods(): void {
  const offered = useDataset.getState().open?.summary.methods ?? [];
  const usable = SUGGESTED.filter((id) =>
    offered.some((method) => method.id === id && !method.unavailable),
  );
  useComparison.setState({ methods: usable.slice(0, 4) });
}

const standingsFor = rememberLast((comparison: Comparison | null) =>
  comparison ? standingsOf(comparison) : [],
);

export function useStandings(): Standing[] {
  return standingsFor(useComparison((state) => state.comparison));
}

/** What was set in Select, less what belongs to one budget or to particular rows. */
function carriedOver({ id, parameters }: OfferedMethod): ParameterValues {
  const given = Object.entries(useRun.getState().parameters[id] ?? {});
  return Object.fromEntries(
    given.filter(
      ([name]) => name !== 'start' && !['rows', 'per-class'].includes(parameters[name].type),
    ),
  );
}

export function showComparison({ id, setting, trials, edits }: SavedComparison): void {
  const { rowCount } = openDataset().summary;
  const unpacked = trials.map(({ kept, ...trial }) => ({
    ...trial,
    kept: kept === undefined ? undefined : unpackRows(kept, rowCount),
  }));
  cancelJobs('compare');
  useComparison.setState({
    comparison: { setting, trials: unpacked },
    shown: id,
    edits: edits ?? OTHER_ROLES,
    failure: null,
  });
}

/** The comparison on show, less the rows that it kept, which a report has no use for. */
export function shownFigures(): Comparison | undefined {
  const { comparison } = useComparison.getState();
  if (!comparison) return undefined;
  return { ...comparison, trials: comparison.trials.map(({ kept, ...figures }) => figures) };
}

export function deleteComparison(id: string): void {
  if (useComparison.getState().shown === id) {
    cancelJobs('compare');
    useComparison.setState({ comparison: null, shown: null });
  }
  changeWork({ removed: [id] });
}

/** Shows each trial as it comes and saves it, so a comparison that is cut short keeps what it has. */
function recorder(): (update: Update) => void {
  const [id, edits, { rowCount }] = [crypto.randomUUID(), editsKey(), openDataset().summary];
  let comparison: Comparison | undefined;
  let trials: SavedComparison['trials'] = [];
  return (update) => {
    if (update.type === 'setting') comparison = { setting: update.setting, trials: [] };
    if (update.type === 'trial' && comparison) {
      const { setting } = comparison;
      const { kept, ...figures } = update.trial;
      comparison = { setting, trials: [...comparison.trials, update.trial] };
      trials = [...trials, { ...figures, kept: kept && packRows(kept, rowCount) }];
      const savedAt = new Date().toISOString();
      changeWork({ comparisons: [{ id, savedAt, edits, setting, trials }] });
    }
    useComparison.setState({ comparison, shown: id, edits });
  };
}

export async function runComparison(): Promise<void> {
  const [{ handle, summary }, { methods, budgets, learner, seeds, corrupt }] = [
    openDataset(),
    useComparison.getState(),
  ];
  const chosen = summary.methods.filter(({ id }) => methods.includes(id));
  useComparison.setState({ failure: null });
  await runJob('compare', 'Comparing', async ({ signal, onUpdate }) => {
    const request = {
      methods: chosen.map(({ id }) => id),
      budgets: parseBudgets(budgets),
      parameters: Object.fromEntries(chosen.map((method) => [method.id, carriedOver(method)])),
      learner,
      seeds,
      seed: useRun.getState().seed,
      corrupt: corrupt ?? undefined,
    };
    const record = recorder();
    await call(handle.id, 'compare', request, {
      signal,
      onUpdate: (update) => (update.type === 'progress' ? onUpdate : record)(update),
    });
  }).catch(
    (error: unknown) =>
      isCancelled(error) || useComparison.setState({ failure: reportOf(error).message }),
  );
}

/** Goes to Select with the method, the budget and the parameters that were measured. */
export function apply({ method: id, budget }: Standing): void {
  const method = openDataset().summary.methods.find((each) => each.id === id);
  const measured = useComparison.getState().comparison?.setting.request.parameters?.[id] ?? {};
  const parameters = { ...useRun.getState().parameters, [id]: measured };
  choose({
    method,
    parameters,
    ownSize: budget === OWN_SIZE,
    ...(budget !== OWN_SIZE && { budget: parseBudget(budget) }),
  });
  useView.setState({ screen: 'select' });
}
