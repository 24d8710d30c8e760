/** The files that a run reads beside the dataset's own: the method's, the steps' and the tokenizer. */
import type { Declarations, ParameterValues } from '../../protocol/methods/parameters.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { hubModelOf } from '../features/encoders/names.ts';
import { pathsNamedBy } from '../methods/run.ts';
import { findStep } from './registry.ts';

type Filed = Pick<Run, 'parameters' | 'steps' | 'tokenizer'>;

export interface RunFile {
  /** Where the run names it, as a recipe's field, such as `steps.2.parameters.file`. */
  field: string;
  path: string;
  /** Whether it says something of each row, and so suits no other data. */
  isPerRow: boolean;
}

/** The run with each file's path changed, in the order in which a recipe lists them. */
export function mapRunFiles<Given extends Filed>(
  run: Given,
  declared: Declarations,
  change: (file: RunFile) => string,
): Given {
  const changed = (
    own: Declarations,
    place: string,
    values?: ParameterValues,
  ): ParameterValues | undefined => {
    const files = pathsNamedBy(own, values).map(([name, path]) => {
      const isPerRow = own[name].type === 'file' && !own[name].suitsAnyRows;
      return [name, change({ field: `${place}parameters.${name}`, path, isPerRow })];
    });
    return values && { ...values, ...Object.fromEntries(files) };
  };
  const parameters = changed(declared, '', run.parameters);
  const steps = run.steps?.map((step, at) =>
    step.off
      ? step
      : {
          ...step,
          parameters: changed(findStep(step.kind).parameters, `steps.${at}.`, step.parameters),
        },
  );
  const { tokenizer: path } = run;
  const isFile = path && (path.endsWith('.json') || !hubModelOf(path));
  const tokenizer = isFile ? change({ field: 'tokenizer', path, isPerRow: false }) : path;
  return { ...run, parameters, steps, tokenizer };
}

export function runFiles(run: Filed, declared: Declarations): RunFile[] {
  const files: RunFile[] = [];
  mapRunFiles(run, declared, (file) => (files.push(file), file.path));
  return files;
}
