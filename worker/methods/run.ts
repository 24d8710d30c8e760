import { UsageError } from '../../protocol/errors.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { parameterFiles } from '../../protocol/methods/parameters.ts';
import type { Declarations, ParameterValues } from '../../protocol/methods/parameters.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { NO_METHOD } from '../../protocol/steps/steps.ts';
import { contentStamp } from '../formats/content-stamp.ts';
import { hubLanguageModel } from '../signals/local/catalogue.ts';
import { findMethod } from './registry.ts';

export function requireBudget(run: Run): void {
  const { choosesSize, title } = findMethod('subset', run.method);
  if (run.method === NO_METHOD && run.budget)
    throw new UsageError('A budget needs a method to choose the rows, such as auto.');
  if (run.budget || choosesSize) return;
  throw new UsageError(`${title} does not choose its own size. Give a budget, such as 10% or 600.`);
}

/** The files and the models' folders that the values name. */
export function pathsNamedBy(
  declared: Declarations,
  values: ParameterValues = {},
): [name: string, path: string][] {
  const models = parameterFiles(declared, values, 'model');
  return [
    ...parameterFiles(declared, values),
    ...models.filter(([, name]) => !hubLanguageModel(name)),
  ];
}

/** Changes when a file, model or recording that the values name does. One that is not there fails later. */
export function stampOfFiles(
  method: Pick<MethodInfo, 'parameters'>,
  values: ParameterValues,
): string {
  return pathsNamedBy(method.parameters, values)
    .map(([, path]) => contentStamp(path))
    .join();
}
