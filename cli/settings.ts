import { UsageError } from '../protocol/errors.ts';
import { declarationOf, resolveParameters } from '../protocol/methods/parameters.ts';
import type { Declarations, Parameter, ParameterValue } from '../protocol/methods/parameters.ts';
import type { ParameterValues, PerClass } from '../protocol/methods/parameters.ts';
import { parseNumber } from '../protocol/typed-number.ts';
import { quoted } from '../protocol/words.ts';
import { rowList } from './row-list.ts';

/** Text that does not fit the type is passed on as it is, for validation to name. */
function valueOf(parameter: Parameter, text: string): ParameterValue {
  const { type } = parameter;
  if (type === 'boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (type === 'rows') return rowList(text);
  if (type !== 'number' && type !== 'integer') return text;
  if (text === 'auto') return null;
  const value = parseNumber(text, parameter.max);
  return Number.isNaN(value) ? text : value;
}

/** Reads `name=value`, and `name.CLASS=value` for a per-class parameter. */
export function parseSettings(
  declared: Declarations,
  settings: string[],
  owner?: string,
): ParameterValues {
  const values: ParameterValues = {};
  for (const setting of settings) {
    const name = /^[^.=]*/.exec(setting)?.[0] ?? '';
    const parameter = declarationOf(declared, name, owner);
    const rest = setting.slice(name.length);
    if (parameter.type === 'per-class') {
      const [, className, number = ''] = /^\.(.+)=([^=]+)$/s.exec(rest) ?? [];
      if (Number.isNaN(parseNumber(number))) {
        throw new UsageError(`Write ${name}.CLASS=NUMBER, not ${quoted(setting)}.`);
      }
      values[name] = [...((values[name] ?? []) as PerClass), [className, parseNumber(number)]];
    } else if (rest.startsWith('=')) values[name] = valueOf(parameter, rest.slice(1));
    else throw new UsageError(`Write ${name}=VALUE, not ${quoted(setting)}.`);
  }
  return values;
}

/** As `parseSettings`, for values that nothing else checks before the data is read. */
export function checkedSettings(declared: Declarations, settings: string[] = []): ParameterValues {
  return resolveParameters(declared, parseSettings(declared, settings));
}

/** Reads `METHOD.name=value` into the parameters of each of the `methods`, by id. */
export function parseMethodSettings(
  methods: { id: string; parameters: Declarations }[],
  settings: string[],
): Record<string, ParameterValues> {
  const stray = settings.find((setting) => !methods.some(({ id }) => setting.startsWith(`${id}.`)));
  if (stray) {
    throw new UsageError(
      `Write METHOD.NAME=VALUE, for one of the methods compared, not ${quoted(stray)}.`,
    );
  }
  const ownOf = (id: string): string[] =>
    settings.flatMap((setting) =>
      setting.startsWith(`${id}.`) ? setting.slice(id.length + 1) : [],
    );
  return Object.fromEntries(
    methods.map(({ id, parameters }) => [id, parseSettings(parameters, ownOf(id))]),
  );
}
