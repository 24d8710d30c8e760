import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import type {
  Parameter,
  ParameterValue,
  ParameterValues,
} from '../../protocol/methods/parameters.ts';
import { withoutSources } from '../state/screens/signal-sources.ts';
import { ParameterField } from './ParameterField.tsx';

const seedParameter: Parameter = {
  type: 'integer',
  title: 'Seed',
  help: 'The same seed gives the same rows.',
  stage: 'fit',
  default: 0,
  min: 0,
  max: 2 ** 32 - 1,
};

interface Props {
  method: MethodInfo;
  /** The values that the curator has set. */
  given: ParameterValues;
  onChange(given: ParameterValues): void;
  seed?: { value: number; onChange(seed: number): void };
}

/** A form made from the method's declaration. */
export function ParameterForm({ method, given, onChange, seed }: Props): ReactElement | null {
  // The sources of signals have panels of their own.
  const declared = Object.entries(withoutSources(method.parameters));
  if (declared.length === 0 && !seed) return null;
  const changed = declared.filter(
    ([name, each]) => String(given[name] ?? each.default) !== String(each.default),
  ).length;
  const set = (name: string, value: ParameterValue | undefined): void => {
    const { [name]: replaced, ...others } = given;
    onChange(value === undefined ? others : { ...others, [name]: value });
  };
  return (
    <details>
      <summary>
        <h2>Parameters{changed > 0 && ` · ${changed} changed`}</h2>
      </summary>
      <div className="stack">
        {declared.map(([name, parameter]) => (
          <ParameterField
            key={`${method.id} ${name}`}
            parameter={parameter}
            value={given[name] ?? parameter.default}
            onChange={(value) => set(name, value)}
          />
        ))}
        {seed && (
          <ParameterField
            parameter={seedParameter}
            value={seed.value}
            onChange={(value) => seed.onChange(Number(value ?? 0))}
          />
        )}
      </div>
    </details>
  );
}
