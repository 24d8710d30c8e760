import { SAMPLE, type OpenOptions } from '../../protocol/dataset/dataset.ts';
import { savedTask } from '../../protocol/dataset/saved-roles.ts';
import { InputError, WinnowError } from '../../protocol/errors.ts';
import { parseSelectionBudget } from '../../protocol/methods/budget.ts';
import type { InputPart, Pins, Recipe, Run } from '../../protocol/methods/results.ts';
import { sampleFiles } from '../dataset/sources/sample.ts';
import { findMethod, configure } from '../methods/registry.ts';
import { requireBudget } from '../methods/run.ts';
import { configureStep } from '../steps/registry.ts';
import { mapRunFiles, runFiles } from '../steps/run-files.ts';

/** Where one of a recipe's inputs now lies. */
export interface Located {
  path: string;
  part: InputPart;
}

/** A recipe spells out every parameter, so one that lacks these was made before they existed. */
const EARLIER_FORMS = new Map<string, Run['parameters']>([
  ['bws', { extractor: false, ranking: 'per-class' }],
  ['el2n', { skipErrors: false }],
  ['forgetting', { skipErrors: false }],
  ['aum', { skipErrors: false }],
]);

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
  const { steps, method, limits, tokenizer, seed } = recipe;
  const parameters = { ...EARLIER_FORMS.get(method), ...recipe.parameters };
  const isSampled = recipe.pins && /^0\.[0-3]\./.test(recipe.winnow);
  const pins = isSampled ? { ...(recipe.pins as Pins), sampled: true as const } : recipe.pins;
  const declared = at('method', () => findMethod('subset', method));
  const budget = at('budget', () =>
    recipe.budget === null ? undefined : parseSelectionBudget(recipe.budget),
  );
  const run = { steps, method, budget, limits, tokenizer, parameters, pins, seed };
  steps?.forEach((step, place) => at(`steps.${place}`, () => configureStep(step)));
  at('parameters', () => configure('subset', run));
  at('budget', () => requireBudget(run));

  const own = recipe.inputs.filter(({ part }) => part === 'parameter');
  const stray = runFiles(run, declared.parameters).find(
    ({ path }, at) => own[at]?.file !== path.replace(/^\.\//, ''),
  );
  if (stray) throw new InputError(`${file}, recipe.${stray.field}: it is not among the inputs.`);
  if (!recipe.inputs.some(({ part = 'data' }) => part !== 'parameter' && part !== 'encoder'))
    throw new InputError(`${file}, recipe.inputs: there is no data among them.`);
  return run;
}

function pathsOf(located: Located[], ...parts: InputPart[]): string[] {
  return located.filter(({ part }) => parts.includes(part)).map(({ path }) => path);
}

/** Its files stand among the inputs in the order in which the run names them. */
export function withFiles(run: Run, located: Located[]): Run {
  const paths = pathsOf(located, 'parameter');
  const { parameters } = findMethod('subset', run.method);
  return mapRunFiles(run, parameters, () => paths.shift() as string);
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
      task: savedTask(reading),
      labelsFile: of('labels').at(0),
      validationFiles: of('validation'),
      testFiles: of('test'),
      testLabelsFile: of('test-labels').at(0),
      encoder: of('encoder').at(0) ?? reading.encoder,
    },
  };
}
