import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Budget } from '../../../protocol/methods/budget.ts';
import type { ColumnLimit } from '../../../protocol/methods/limits.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import {
  fitValues,
  forClasses,
  type ParameterValue,
  type ParameterValues,
} from '../../../protocol/methods/parameters.ts';
import type { Fit, Named, Run, Selection } from '../../../protocol/methods/results.ts';
import type { SavedView } from '../../../protocol/project/saved-view.ts';
import type { RecipeStep } from '../../../protocol/steps/steps.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { selectionEditsKey, openDataset, useDataset } from '../dataset/dataset.ts';
import { cancelJobs, runJob } from '../jobs.ts';
import { oneAtATime } from '../newest.ts';

interface Choices {
  steps: RecipeStep[];
  method: OfferedMethod | null;
  budget: Budget;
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
}

interface RunState extends Choices {
  fit: (Fit & { key: string }) | null;
  /** The newest answer, with the run that it answers. */
  selection: (Named<Selection> & { run: Run }) | null;
  /** Why the choices on screen have no answer. */
  failure: { message: string; cancelled: boolean } | null;
}

const initial: RunState = {
  steps: [],
  method: null,
  budget: { percent: 10 },
  ownSize: true,
  limits: [],
  tokenizer: undefined,
  parameters: {},
  seed: launchSeed,
  edits: '',
  fit: null,
  selection: null,
  failure: null,
};

export const useRun = datasetStore<RunState>(() => initial);

const NONE: ParameterValues = {};

/** The values that the curator has set for the chosen method. */
export function givenValues({ method, parameters }: Choices): ParameterValues {
  return (method && parameters[method.id]) ?? NONE;
}

/** Changes whenever the slow step has to be done again. */
function fitKey(choices: Choices): string {
  const values = fitValues(choices.method?.parameters ?? {}, givenValues(choices));
  return JSON.stringify([
    useDataset.getState().open?.handle.id,
    choices.method?.id,
    values,
    choices.seed,
    choices.edits,
  ]);
}

function runOf(choices: Choices): Run {
  const [{ method, budget, ownSize, seed }, { pins }] = [choices, openDataset().summary.edits];
  const sized = ownSize && method?.choosesSize ? undefined : budget;
  return {
    steps: choices.steps.length > 0 ? choices.steps : undefined,
    method: method?.id ?? '',
    budget: sized,
    limits: choices.limits.length > 0 ? choices.limits : undefined,
    tokenizer: choices.tokenizer,
    parameters: givenValues(choices),
    seed,
    pins: pins.in.length + pins.out.length > 0 ? pins : undefined,
  };
}

/** The run that the Select screen is set to, whether or not it has been answered. */
export function currentRun(): Run {
  return runOf(useRun.getState());
}

const answer = oneAtATime(async () => {
  const state = useRun.getState();
  const id = useDataset.getState().open?.handle.id;
  if (!id || !state.method) return;
  const [run, key] = [runOf(state), fitKey(state)];
  const settle = (change: Partial<RunState>): void => {
    if (key === fitKey(useRun.getState())) useRun.setState(change);
  };
  try {
    if (state.fit?.key !== key) {
      const fit = await runJob('fit', state.method.title, (job) => call(id, 'fit', run, job));
      settle({ fit: { ...fit, key } });
    }
    const selection = await runJob('fit', '', (job) => call(id, 'select', run, job));
    settle({ selection: { ...selection, run }, failure: null });
  } catch (error) {
    const failure = { message: reportOf(error).message, cancelled: isCancelled(error) };
    settle({ failure, selection: null });
  }
});

/** Also brings a selection up to date with the edits. */
export function choose(wanted: Partial<Choices>): void {
  const change = { ...wanted, edits: selectionEditsKey() };
  const before = useRun.getState();
  const refit = fitKey(before) !== fitKey({ ...before, ...change });
  if (refit) cancelJobs('fit');
  useRun.setState({ ...change, failure: null, ...(refit && { fit: null, selection: null }) });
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

/** Gives every language-model method the same file of token signals, or the built-in model's. */
export function withSignals(path: string | undefined): Choices['parameters'] {
  const parameters = { ...useRun.getState().parameters };
  for (const { id, parameters: declared } of openDataset().summary.methods) {
    if (declared.signals) parameters[id] = { ...parameters[id], signals: path ?? '' };
  }
  return parameters;
}

export function chooseSignals(path: string | undefined): void {
  choose({ parameters: withSignals(path) });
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
  const usable = methods.filter(({ unavailable }) => unavailable === null);
  choose({
    ...saved,
    parameters,
    method: usable.find(({ id }) => id === saved?.method) ?? usable.at(0) ?? null,
  });
}
