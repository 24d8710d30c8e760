/** `--dynamics`, which stands for the parameter of that name wherever a method or a step has it. */
import { UsageError } from '../protocol/errors.ts';
import type { ComparisonRequest } from '../protocol/experiment/requests.ts';
import { DYNAMICS } from '../protocol/methods/dynamics.ts';
import type { Declarations, ParameterValues } from '../protocol/methods/parameters.ts';
import type { Run } from '../protocol/methods/results.ts';
import { findMethod, listMethods, listSteps } from '../worker/index.ts';

export const DYNAMICS_FLAG = [
  '--dynamics <path>',
  "your model's recorded run, in place of the proxy: a recorder's folder, or logits as epochs × rows × classes",
] as const;

type Rules = Pick<Run, 'method' | 'parameters' | 'steps'>;

function takers(kind: 'subset' | 'queue'): string {
  const ids = listMethods(kind).flatMap(({ id, parameters }) => (DYNAMICS in parameters ? id : []));
  return `${ids.slice(0, -1).join(', ')} or ${ids.at(-1)}`;
}

function refuseUnused(kind: 'subset' | 'queue', flag = '--method'): never {
  const step = kind === 'subset' ? ', or --drop wrong-labels' : '';
  throw new UsageError(
    `Nothing here can use --dynamics. It goes with ${flag} ${takers(kind)}${step}, unless --set has given them a file already.`,
  );
}

/** `isWanted` picks, by their values, those of the method and the steps that are to take the run. */
function attached<Given extends Rules>(
  run: Given,
  path: string,
  isWanted: (values: ParameterValues) => boolean,
): Given {
  const given = (declared: Declarations = {}, values?: ParameterValues): typeof values =>
    DYNAMICS in declared && isWanted(values ?? {}) ? { ...values, [DYNAMICS]: path } : values;
  const steps = run.steps?.map((step) => {
    const declared = listSteps().find(({ id }) => id === step.kind)?.parameters;
    return step.off ? step : { ...step, parameters: given(declared, step.parameters) };
  });
  return {
    ...run,
    steps,
    parameters: given(findMethod('subset', run.method).parameters, run.parameters),
  };
}

function hasNoFile({ dynamics, probabilities }: ParameterValues): boolean {
  return !dynamics && !probabilities;
}

/** The recorded runs that the method and the steps name. */
export function recordingsIn({ parameters, steps = [] }: Omit<Rules, 'method'>): string[] {
  const all = [parameters, ...steps.map((step) => (step.off ? undefined : step.parameters))];
  return all.flatMap((values) => (values?.[DYNAMICS] ? String(values[DYNAMICS]) : []));
}

export function requirePath(path: string | undefined): void {
  if (path === '') throw new UsageError('--dynamics needs the path of a recorded run.');
}

/** With `replacing`, it goes only where the run names a recording already. */
export function withRecording(run: Run, path: string | undefined, replacing = false): Run {
  if (path === undefined) return run;
  requirePath(path);
  const given = attached(run, path, replacing ? ({ dynamics }) => Boolean(dynamics) : hasNoFile);
  return recordingsIn(given).includes(path) ? given : refuseUnused('subset');
}

export function comparedWithRecording(
  request: ComparisonRequest,
  path: string | undefined,
): ComparisonRequest {
  if (path === undefined) return request;
  requirePath(path);
  const recipes = request.recipes?.map((recipe) => attached(recipe, path, hasNoFile));
  const methods = request.methods.map((method) =>
    attached({ method, parameters: request.parameters?.[method] }, path, hasNoFile),
  );
  if (![...methods, ...(recipes ?? [])].flatMap(recordingsIn).includes(path))
    refuseUnused('subset', '--methods');
  const parameters = Object.fromEntries(
    methods.map((each) => [each.method, each.parameters ?? {}]),
  );
  return { ...request, recipes, parameters };
}

/** The `--set`s of a labelling method, with the one that the flag stands for. */
export function queueSettings({
  method,
  set = [],
  dynamics,
}: {
  method?: string;
  set?: string[];
  dynamics?: string;
}): string[] {
  if (dynamics === undefined) return set;
  requirePath(dynamics);
  if (method === undefined || !(DYNAMICS in findMethod('queue', method).parameters))
    refuseUnused('queue');
  return [`${DYNAMICS}=${dynamics}`, ...set];
}
