/**
 * Whose signals the results go by. One choice serves every screen: it is kept apart from the
 * curator's parameters, and joins them in each request to a method or a step that declares it.
 */
import type { ChosenSources } from '../../../protocol/dataset/recordings.ts';
import type { Dynamics } from '../../../protocol/methods/dynamics.ts';
import { MODEL, REFERENCE_MODEL } from '../../../protocol/methods/language-models.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { Declarations, ParameterValues } from '../../../protocol/methods/parameters.ts';
import type { OfferedStep, RecipeStep } from '../../../protocol/steps/steps.ts';
import { viewStore } from '../dataset/dataset-store.ts';

const SHARED = ['signals', MODEL, REFERENCE_MODEL, 'dynamics'];

/** With the path that they were asked for by, and the key of the edits that they were made under. */
export type ReadDynamics = Dynamics & { path: string; edits: string };

/** What the project keeps. */
export const useSources = viewStore<ChosenSources>(() => ({
  signals: undefined,
  model: undefined,
  referenceModel: undefined,
  dynamics: undefined,
  recordings: [],
}));

type TokenSource = Pick<ChosenSources, 'signals' | 'model' | 'referenceModel'>;

/** Replaces the whole choice, since a file and a model exclude each other. */
export function setTokenSource({ signals, model, referenceModel }: TokenSource): void {
  useSources.setState({ signals, model, referenceModel });
}

/** Goes back to the token signals of an earlier run. What its method had no use for stays. */
export function adoptTokenSource(declared: Declarations = {}, values: ParameterValues): void {
  const [signals, model, given] = ['signals', MODEL, REFERENCE_MODEL].map(
    (name) => String(values[name] ?? '') || undefined,
  );
  const now = useSources.getState();
  if (!declared.signals || (!declared[MODEL] && !signals && now.model)) return;
  const referenceModel = given ?? (model === now.model ? now.referenceModel : undefined);
  setTokenSource({ signals, model, referenceModel });
}

interface RecordingState {
  /** The chosen recording, once the engine has found that it suits the dataset. */
  read: ReadDynamics | null;
  /** Why it cannot be used. The proxy stands in meanwhile. */
  failure: string | null;
  /** The kinds of step, which say whether they take it. */
  stepKinds: OfferedStep[];
}

export const useRecording = viewStore<RecordingState>(() => ({
  read: null,
  failure: null,
  stepKinds: [],
}));

/** True from the choice of a recording until it has been read or refused. */
export function isRecordingAwaited(): boolean {
  const { read, failure } = useRecording.getState();
  return useSources.getState().dynamics !== undefined && !read && !failure;
}

export function useIsRecordingAwaited(): boolean {
  return [useSources(isRecordingAwaited), useRecording(isRecordingAwaited)].every(Boolean);
}

/** Settles once requests know which signals to ask for. */
export function sourcesSettled(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (isRecordingAwaited()) return;
      for (const stop of stops) stop();
      resolve();
    };
    const stops = [useSources.subscribe(check), useRecording.subscribe(check)];
    check();
  });
}

/** Of values or of declarations, those that are a method's own. */
export function withoutSources<Value>(all: Record<string, Value> = {}): Record<string, Value> {
  return Object.fromEntries(Object.entries(all).filter(([name]) => !SHARED.includes(name)));
}

export function withSources(
  declared: Declarations = {},
  values?: ParameterValues,
): ParameterValues {
  const { signals, model, referenceModel } = useSources.getState();
  const dynamics = useRecording.getState().read?.path;
  const own = withoutSources(values);
  const signalOf = (name: string): string | undefined =>
    declared[name]?.type === 'file' ? declared[name].signal : undefined;
  // A file that the curator has given to this very method, such as probabilities, comes first.
  const isOpen = (name: string): boolean =>
    name in declared &&
    !Object.keys(own).some(
      (other) => own[other] && signalOf(other) && signalOf(other) === signalOf(name),
    );
  const chosen = Object.entries({ signals, model, referenceModel, dynamics }).flatMap(
    ([name, source]) => (source && isOpen(name) ? [[name, source]] : []),
  );
  return { ...own, ...Object.fromEntries(chosen) };
}

/** The same for several methods' values, by their ids. */
export function eachWithSources(
  methods: MethodInfo[],
  values: Record<string, ParameterValues>,
): Record<string, ParameterValues> {
  return Object.fromEntries(
    methods.map(({ id, parameters }) => [id, withSources(parameters, values[id])]),
  );
}

export function declaredBy({ kind }: RecipeStep): Declarations | undefined {
  return useRecording.getState().stepKinds.find(({ id }) => id === kind)?.parameters;
}

export function stepsWithSources(steps: RecipeStep[]): RecipeStep[] {
  return steps.map((step) => {
    const parameters = withSources(declaredBy(step), step.parameters);
    return (step.parameters ?? Object.keys(parameters).length > 0) ? { ...step, parameters } : step;
  });
}

export function stepsWithoutSources(steps: RecipeStep[] = []): RecipeStep[] {
  return steps.map((step) => ({
    ...step,
    parameters: step.parameters && withoutSources(step.parameters),
  }));
}
