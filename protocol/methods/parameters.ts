import { UsageError } from '../errors.ts';
import { listed, quoted } from '../words.ts';

/** What a signal provider may supply. `worker/signals/providers/provider.ts` has their types. */
export type SignalKind = 'labelNoise' | 'dynamics' | 'committee' | 'tokens';

interface Described {
  title: string;
  /** One line, in the curator's words. */
  help: string;
  /** A `fit` parameter needs the slow step again; a `select` parameter does not. */
  stage: 'fit' | 'select';
  /** Its value suits one budget only, so a comparison leaves it out. */
  perBudget?: boolean;
}

export interface NumberParameter extends Described {
  type: 'number' | 'integer';
  /** Null: the method chooses. */
  default: number | null;
  min: number;
  max: number;
}

export interface BooleanParameter extends Described {
  type: 'boolean';
  default: boolean;
}

export interface ChoiceParameter extends Described {
  /** A `score` also takes the name of one of the dataset's score columns. */
  type: 'choice' | 'score';
  default: string;
  choices: readonly string[];
}

/** A number, zero or more, for any of the classes. */
export interface PerClassParameter extends Described {
  type: 'per-class';
  default: PerClass;
}

/** Source rows, which the window takes from the lasso. */
export interface RowsParameter extends Described {
  type: 'rows';
  default: number[];
}

/** The path of a file of the curator's; empty for none. */
export interface FileParameter extends Described {
  type: 'file';
  default: '';
  /** The signal that the file supplies, in place of the proxy's. */
  signal?: SignalKind;
  /** Another that it supplies where it can, unless that signal is given a file of its own. */
  secondarySignal?: SignalKind;
  /** It says nothing of single rows, so a recipe may use it on other data. */
  suitsAnyRows?: boolean;
}

/** A pretrained language model: an offer's id, a Hugging Face id or a folder; empty for none. */
export interface ModelParameter extends Described {
  type: 'model';
  default: '';
}

/** A line of the curator's own: a filter's expression, or the name of a column. */
export interface TextParameter extends Described {
  type: 'expression' | 'column';
  default: '';
}

/** Pairs of class name and value; not an object, since a class may be called anything. */
export type PerClass = [string, number][];

export type Parameter =
  | NumberParameter
  | BooleanParameter
  | ChoiceParameter
  | PerClassParameter
  | RowsParameter
  | FileParameter
  | ModelParameter
  | TextParameter;
export type ParameterValue = number | boolean | string | null | PerClass | number[];
export type ParameterValues = Record<string, ParameterValue>;
export type Declarations = Record<string, Parameter>;

type ValueOf<Declared extends Parameter> = Declared extends NumberParameter
  ? Declared['default'] extends number
    ? number
    : number | null
  : Declared extends BooleanParameter
    ? boolean
    : Declared extends PerClassParameter
      ? PerClass
      : Declared extends RowsParameter
        ? number[]
        : string;

/** The argument type that a method's declarations stand for. */
export type ValuesOf<Declared extends Declarations> = {
  [Name in keyof Declared]: ValueOf<Declared[Name]>;
};

/** What a parameter takes, as help and messages put it. */
export function describeValues(parameter: Parameter): string {
  switch (parameter.type) {
    case 'number':
    case 'integer': {
      const kind = parameter.type === 'integer' ? 'a whole number' : 'a number';
      return `${kind} from ${parameter.min} to ${parameter.max}`;
    }
    case 'boolean':
      return 'true or false';
    case 'choice':
      return parameter.choices.join(' or ');
    case 'score':
      return `${parameter.choices.join(', ')} or the name of a score column`;
    case 'per-class':
      return 'a number, zero or more, per class';
    case 'rows':
      return 'row numbers such as 3,17, or a file of them';
    case 'file':
      return 'a file';
    case 'model':
      return 'an id from `winnow language-models`, a Hugging Face id or a folder';
    case 'expression':
      return "a condition as in SQL, such as licence != 'nc'";
    case 'column':
      return 'the name of a column';
  }
}

function accepts(parameter: Parameter, value: ParameterValue): boolean {
  switch (parameter.type) {
    case 'number':
    case 'integer':
      if (typeof value !== 'number') return value === null && parameter.default === null;
      if (parameter.type === 'integer' && !Number.isInteger(value)) return false;
      return value >= parameter.min && value <= parameter.max;
    case 'boolean':
      return typeof value === 'boolean';
    case 'choice':
      return typeof value === 'string' && parameter.choices.includes(value);
    case 'score':
    case 'file':
    case 'model':
    case 'expression':
    case 'column':
      return typeof value === 'string';
    case 'per-class':
      return (
        Array.isArray(value) &&
        value.every((pair) => Array.isArray(pair) && Number.isFinite(pair[1]) && pair[1] >= 0)
      );
    case 'rows':
      return (
        Array.isArray(value) && value.every((row) => Number.isInteger(row) && Number(row) >= 0)
      );
  }
}

export function declarationOf(declared: Declarations, name: string, owner = 'method'): Parameter {
  if (Object.hasOwn(declared, name)) return declared[name];
  const known = listed(Object.keys(declared), 20) || 'none';
  throw new UsageError(`This ${owner} has no parameter ${quoted(name)}. It has: ${known}.`);
}

/** Checks the given values and fills in the defaults. */
export function resolveParameters(
  declared: Declarations,
  given: ParameterValues,
  owner?: string,
): ParameterValues {
  const values = Object.fromEntries(
    Object.entries(declared).map(([name, parameter]) => [name, parameter.default]),
  );
  for (const [name, value] of Object.entries(given)) {
    const parameter = declarationOf(declared, name, owner);
    if (!accepts(parameter, value)) {
      throw new UsageError(
        `${name} takes ${describeValues(parameter)}, not ${JSON.stringify(value)}.`,
      );
    }
    values[name] = value;
  }
  return values;
}

/** The part of the values on which a fit depends. */
export function fitValues(declared: Declarations, values: ParameterValues): ParameterValues {
  return Object.fromEntries(
    Object.entries(declared)
      .filter(([, parameter]) => parameter.stage === 'fit')
      .map(([name, parameter]) => [name, values[name] ?? parameter.default]),
  );
}

/** The files, or the models, that the values name, in the order of their parameters. */
export function parameterFiles(
  declared: Declarations,
  values: ParameterValues = {},
  kind: 'file' | 'model' = 'file',
): [name: string, path: string][] {
  return Object.entries(declared).flatMap(([name, { type }]) =>
    type === kind && values[name] ? [[name, String(values[name])]] : [],
  );
}

/** The values without those that are set for a class other than `classNames`. */
export function forClasses(
  declared: Declarations,
  values: ParameterValues,
  classNames: string[],
): ParameterValues {
  const known = new Set(classNames);
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => {
      if (declared[name]?.type !== 'per-class') return [[name, value]];
      const kept = (value as PerClass).filter(([className]) => known.has(className));
      return kept.length > 0 ? [[name, kept]] : [];
    }),
  );
}
