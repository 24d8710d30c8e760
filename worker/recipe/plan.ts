import { SAMPLE, type OpenOptions } from '../../protocol/dataset/dataset.ts';
import { InputError, WinnowError } from '../../protocol/errors.ts';
import { parseBudget } from '../../protocol/methods/budget.ts';
import { parameterFiles } from '../../protocol/methods/parameters.ts';
import type { InputPart, Recipe, Run } from '../../protocol/methods/results.ts';
import { sampleFiles } from '../dataset/sources/sample.ts';
import { findMethod, configure } from '../methods/registry.ts';
import { requireBudget } from '../methods/run.ts';

/** Where one of a recipe's inputs now lies. */
export interface Located {
  path: string;
  part: InputPart;
}

/** What would be bad usage on the command line is, in a recipe, a fault of the file. */
export function runIn(file: string, recipe: Recipe): Run {
  const at = <Value>(field: string, read: () => Value): Value => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof WinnowError)) throw error;
      throw new InputError(`${file}, recipe.${field}: ${error.message}`);
    }
  };
  const { method, parameters, pins, seed } = recipe;
  const declared = at('method', () => findMethod('subset', method));
  const budget = at('budget', () =>
    recipe.budget === null ? undefined : parseBudget(recipe.budget),
  );
  const run = { method, budget, parameters, pins, seed };
  at('parameters', () => configure('subset', run));
  at('budget', () => requireBudget(run));

  const own = recipe.inputs.filter(({ part }) => part === 'parameter');
  const stray = parameterFiles(declared.parameters, parameters).find(
    ([, name], at) => own[at]?.file !== name,
  );
  if (stray)
    throw new InputError(`${file}, recipe.parameters.${stray[0]}: it is not among the inputs.`);
  if (!recipe.inputs.some(({ part = 'data' }) => part !== 'parameter' && part !== 'encoder'))
    throw new InputError(`${file}, recipe.inputs: there is no data among them.`);
  return run;
}

function pathsOf(located: Located[], ...parts: InputPart[]): string[] {
  return located.filter(({ part }) => parts.includes(part)).map(({ path }) => path);
}

/** Its files stand among the inputs in the order of the parameters. */
export function withFiles(run: Run, located: Located[]): Run {
  const paths = pathsOf(located, 'parameter');
  const files = parameterFiles(findMethod('subset', run.method).parameters, run.parameters).map(
    ([name], at) => [name, paths[at]],
  );
  return { ...run, parameters: { ...run.parameters, ...Object.fromEntries(files) } };
}

/** Every file is among the paths, whatever its part, which keeps the order that they were read in. */
export function openingOf(
  { reading }: Recipe,
  located: Located[],
): { paths: string[]; options: OpenOptions } {
  const of = (...parts: InputPart[]): string[] => pathsOf(located, ...parts);
  const isSample = of('data').join() === sampleFiles.join();
  return {
    paths: isSample ? [SAMPLE] : of('data', 'labels', 'validation', 'test', 'test-labels'),
    options: {
      ...reading,
      labelsFile: of('labels').at(0),
      validationFiles: of('validation'),
      testFiles: of('test'),
      testLabelsFile: of('test-labels').at(0),
      encoder: of('encoder').at(0) ?? reading.encoder,
    },
  };
}
