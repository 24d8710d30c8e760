import { isObjectView } from '../../../protocol/calls/object-view.ts';
import type { SelectionBudget } from '../../../protocol/methods/budget.ts';
import type { ColumnLimit } from '../../../protocol/methods/limits.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import {
  fitValues,
  forClasses,
  type ParameterValue,
  type ParameterValues,
} from '../../../protocol/methods/parameters.ts';
import type { Fit, Named, Pins, Run, Selection } from '../../../protocol/methods/results.ts';
import type { SavedView } from '../../../protocol/project/saved-view.ts';
import { NO_METHOD, type RecipeStep } from '../../../protocol/steps/steps.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { selectionEditsKey, useDataset } from '../dataset/dataset.ts';
import { cancelJobs, runJob } from '../jobs.ts';
import { oneAtATime } from '../newest.ts';
import { showStep } from '../view/view.ts';
import { failureOf, runSteps, setRules, useFunnel, type Failure } from './funnel.ts';
import { servedMethods } from './offered.ts';
import { isRecordingAwaited, stepsWithSources, useSources, withSources } from './signal-sources.ts';

/** How long a step's slider has to rest, once it has been answered, before later steps and the method run. */
const REST_MS = 400;

interface Choices {
  steps: RecipeStep[];
  method: OfferedMethod | null;
  /** False: the method is switched off, and every row that the steps leave is kept. */
  selects: boolean;
  budget: SelectionBudget;
  /** Whether a method that can choose its own size does so. */
  ownSize: boolean;
  limits: ColumnLimit[];
  /** What counts tokens; undefined for the built-in count. */
  tokenizer: string | undefined;
  /** By method, so that switching back and forth loses nothing. */
  parameters: Record<string, ParameterValues>;
  seed: number;
  /** The key of the edits that the method was last run on. */
  edits: string;
  pins: Pins | undefined;
}

interface RunState extends Choices {
  fit: (Fit & { key: string }) | null;
  /** The newest answer, with the run that it answers. */
  selection: (Named<Selection> & { run: Run }) | null;
  /** Whether that is the run on screen, rather than the one before it. */
  answered: boolean;
  /** Why the choices on screen have no answer. */
  failure: Failure | null;
}

const initial: RunState = {
  steps: [],
  method: null,
  selects: true,
  budget: { percent: 10 },
  ownSize: true,
  limits: [],
  tokenizer: undefined,
  parameters: {},
  seed: launchSeed,
  edits: '',
  pins: undefined,
  fit: null,
  selection: null,
  answered: false,
  failure: null,
};

export const useRun = datasetStore<RunState>(() => initial);

const NONE: ParameterValues = {};

/** The values that the curator has set for the chosen method. */
export function givenValues({ method, parameters }: Choices): ParameterValues {
  return (method && parameters[method.id]) ?? NONE;
}

function sentValues(choices: Choices): ParameterValues {
  return withSources(choices.method?.parameters, givenValues(choices));
}

/** Changes whenever the slow step has to be done again. */
function fitKey(choices: Choices): string {
  const { steps, method, selects, tokenizer, pins, seed, edits } = choices;
  const values = fitValues(method?.parameters ?? {}, sentValues(choices));
  return JSON.stringify([
    useDataset.getState().open?.handle.id,
    steps.length > 0 && [stepsWithSources(steps), tokenizer, pins],
    selects && [method?.id, values],
    seed,
    edits,
  ]);
}

function runOf(choices: Choices): Run {
  const { method, selects, budget, ownSize, limits, tokenizer, seed, pins } = choices;
  const steps = stepsWithSources(choices.steps);
  const cleaning = { steps: steps.length > 0 ? steps : undefined, tokenizer, seed, pins };
  if (!selects) return { ...cleaning, method: NO_METHOD };
  return {
    ...cleaning,
    method: method?.id ?? '',
    budget: ownSize && method?.choosesSize ? undefined : budget,
    limits: limits.length > 0 ? limits : undefined,
    parameters: sentValues(choices),
  };
}

/** The run that the Select screen is set to, whether or not it has been answered. */
export function currentRun(): Run {
  return runOf(useRun.getState());
}

/** Counts the calls of `choose`, so that an answer knows whether a newer one is due. */
let changes = 0;
let resting: ReturnType<typeof setTimeout> | undefined;

const answer = oneAtATime(async () => {
  const state = useRun.getState();
  const id = useDataset.getState().open?.handle.id;
  if (!id || isObjectView(id) || !state.method || isRecordingAwaited()) return;
  const [run, key, asked] = [runOf(state), fitKey(state), changes];
  const fits = (): boolean => key === fitKey(useRun.getState());
  const isCurrent = (): boolean => fits() && asked === changes;
  if (!(await runSteps()) || !fits()) {
    const { failure, sliding } = useFunnel.getState();
    if (failure) useRun.setState({ failure, fit: null, selection: null });
    else if (sliding !== null && isCurrent()) resting = setTimeout(goOn, REST_MS);
    return;
  }
  try {
    if (state.fit?.key !== key) {
      const title = state.selects ? state.method.title : '';
      const fit = await runJob('fit', title, (job) => call(id, 'fit', run, job));
      if (!fits()) return;
      useRun.setState({ fit: { ...fit, key } });
    }
    const selection = await runJob('fit', '', (job) => call(id, 'select', run, job));
    if (fits()) useRun.setState({ selection: { ...selection, run }, answered: isCurrent() });
  } catch (error) {
    if (isCurrent()) useRun.setState({ failure: failureOf(error), selection: null });
  }
});

/**
 * Also brings a selection up to date with the edits. Naming a method switches it on. `sliding` is
 * the position of the step whose slider made the change.
 */
export function choose(wanted: Partial<Choices>, sliding: number | null = null): void {
  const [before, { open }] = [useRun.getState(), useDataset.getState()];
  const pinned = open?.summary.edits.pins;
  const pins = pinned && pinned.in.length + pinned.out.length > 0 ? pinned : undefined;
  const change = { ...(wanted.method && { selects: true }), ...wanted, edits: selectionEditsKey() };
  // Under other pins alone the earlier rows stay in view, so the list that was pinned in stays put.
  const isOther = fitKey(before) !== fitKey({ ...before, ...change });
  if (isOther || fitKey(before) !== fitKey({ ...before, pins })) cancelJobs('fit');
  const unanswered = { answered: false, failure: null };
  useRun.setState({
    ...change,
    pins,
    ...unanswered,
    ...(isOther && { fit: null, selection: null }),
  });
  if (wanted.method) showStep(null);

  const { seed, tokenizer, edits } = useRun.getState();
  const steps = stepsWithSources(useRun.getState().steps);
  setRules({ dataset: open?.handle.id ?? '', edits, steps, seed, pins, tokenizer }, sliding);
  changes++;
  clearTimeout(resting);
  answer();
}

function goOn(): void {
  useFunnel.setState({ sliding: null });
  answer();
}

/** Undefined puts the default back. */
export function setParameter(name: string, value: ParameterValue | undefined): void {
  const state = useRun.getState();
  if (!state.method) return;
  const { [name]: replaced, ...others } = givenValues(state);
  const values = value === undefined ? others : { ...others, [name]: value };
  choose({ parameters: { ...state.parameters, [state.method.id]: values } });
}

/** For when the signals have changed, which no choice on this screen shows. */
export function runAnew(): void {
  cancelJobs('steps', 'fit');
  useFunnel.setState({ rules: null, funnel: null, settled: 0 });
  useRun.setState({ fit: null, selection: null });
  choose({});
}

/** Starts the saved method, or failing that the open dataset's default one. */
export function startRun(saved?: SavedView['select']): void {
  const { methods = [], classes = [] } = useDataset.getState().open?.summary ?? {};
  const classNames = classes.map(({ name }) => name);
  // The view may have been saved under another label column.
  const parameters = Object.fromEntries(
    methods.flatMap(({ id, parameters: declared }) => {
      const values = saved?.parameters[id];
      return values ? [[id, forClasses(declared, values, classNames)]] : [];
    }),
  );
  const usable = servedMethods(
    methods,
    saved !== undefined && useSources.getState().dynamics !== undefined,
  ).filter(({ unavailable }) => unavailable === null);
  choose({
    ...saved,
    parameters,
    method: usable.find(({ id }) => id === saved?.method) ?? usable.at(0) ?? null,
  });
}
