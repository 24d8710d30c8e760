import type { ReactElement } from 'react';
import type { Parameter, ParameterValue, PerClass } from '../../protocol/methods/parameters.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { Field, type Described } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { PerClassField, RowsField } from './ListFields.tsx';

interface Props {
  parameter: Parameter;
  value: ParameterValue;
  /** Undefined puts the default back. */
  onChange(value: ParameterValue | undefined): void;
}

function Control({ parameter, value, onChange, ...described }: Props & Described): ReactElement {
  const [{ scores }, { title }] = [useSummary(), parameter];
  switch (parameter.type) {
    case 'boolean':
      return (
        <input
          {...described}
          type="checkbox"
          checked={value === true}
          onChange={({ target }) => onChange(target.checked)}
        />
      );
    case 'choice':
    case 'score': {
      const columns = parameter.type === 'score' ? scores.map(({ name }) => name) : [];
      return (
        <select
          {...described}
          value={String(value)}
          onChange={({ target }) => onChange(target.value)}
        >
          {[...new Set([...parameter.choices, ...columns])].map((choice) => (
            <option key={choice} value={choice}>
              {choice}
            </option>
          ))}
        </select>
      );
    }
    case 'number':
    case 'integer': {
      const commit = (text: string): void => {
        if (text.trim() === '') return onChange(undefined);
        const typed = typedNumber(text, parameter.min, parameter.max);
        onChange(parameter.type === 'integer' ? Math.round(typed) : typed);
      };
      const shown = String(value ?? '');
      return (
        <TypedValue
          {...described}
          label={title}
          value={shown}
          placeholder="auto"
          onCommit={commit}
        />
      );
    }
    case 'per-class':
      return (
        <PerClassField {...described} title={title} value={value as PerClass} onChange={onChange} />
      );
    case 'rows':
      return <RowsField value={value as number[]} onChange={onChange} />;
    case 'file':
      return (
        <FileField
          {...described}
          prompt="Choose a file…"
          path={value as string}
          onChange={onChange}
        />
      );
  }
}

/** The control that a parameter's declaration calls for, with its help. */
export function ParameterField(props: Props): ReactElement {
  const { type, title, help } = props.parameter;
  return (
    <Field label={title} help={help} below={['per-class', 'rows', 'file'].includes(type)}>
      <Control {...props} />
    </Field>
  );
}
