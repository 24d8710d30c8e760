import { parameterFiles } from '../protocol/methods/parameters.ts';
import { protectSources } from './export/files/protect-sources.ts';

function recordOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

/** The files that are named in `parameters`, which an experiment holds for each of its methods. */
async function parameterPaths(parameters: unknown): Promise<string[]> {
  const sets = [parameters, ...Object.values(recordOf(parameters))].map(recordOf);
  if (!sets.some((set) => Object.values(set).some((value) => typeof value === 'string'))) return [];
  const { registry } = await import('./methods/registry.ts');
  return registry.flatMap((method) =>
    sets.flatMap((set) => parameterFiles(method.parameters, set as never).map(([, path]) => path)),
  );
}

async function stepPaths(steps: unknown): Promise<string[]> {
  if (!Array.isArray(steps) || steps.length === 0) return [];
  const kinds = (await import('./steps/registry.ts')).listSteps();
  return steps.map(recordOf).flatMap(({ kind, parameters }) => {
    const declared = kinds.find(({ id }) => id === kind)?.parameters ?? {};
    return parameterFiles(declared, recordOf(parameters) as never).map(([, path]) => path);
  });
}

/** The files that a request, or one that is nested in it, asks to be read. */
async function pathsIn(request: unknown): Promise<string[]> {
  const { probabilities, dynamics, against, tokenizer, model, parameters, ...rest } =
    recordOf(request);
  const nested = [rest.run, rest.request, rest.schedule, rest.pseudo, rest.recipes].flat();
  const named = [probabilities, dynamics, against, tokenizer, recordOf(model).path].flat();
  named.push(...[rest.subsets].flat().map((subset) => recordOf(subset).path));
  return [
    ...named.filter((path) => typeof path === 'string'),
    ...(await stepPaths(rest.steps)),
    ...(await parameterPaths(parameters)),
    ...(await Promise.all(nested.filter(Boolean).map(pathsIn))).flat(),
  ];
}

/** What has been read beside the dataset's own files. No output may replace any of it. */
export class Inputs {
  private readonly read = new Set<string>();
  private readonly answers = new Set<string>();

  add(path: string): void {
    this.read.add(path);
  }

  async addFrom(operation: string, request: unknown): Promise<void> {
    if (operation === 'readAnswers') this.answers.add(String(recordOf(request).path));
    if (['readRows', 'dynamics', 'rowDynamics'].includes(operation))
      this.add(String(recordOf(request).path));
    for (const path of await pathsIn(request)) this.add(path);
  }

  /** A file of every row's label holds all the edits, so it may replace one that they came from. */
  protect(output: string, holdsEdits = false): Promise<void> {
    return protectSources(output, 'file', [...this.read, ...(holdsEdits ? [] : this.answers)]);
  }
}
