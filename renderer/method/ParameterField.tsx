import type { ReactElement } from 'react';
import type { Parameter, ParameterValue, PerClass } from '../../protocol/methods/parameters.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useSteps } from '../state/screens/steps.ts';
import { Field, type Described } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { ExpressionField } from './ExpressionField.tsx';
import { PerClassField, RowsField } from './ListFields.tsx';

interface Props {
  parameter: Parameter;
  value: ParameterValue;
  /** Undefined puts the default back. */
  onChange(value: ParameterValue | undefined): void;
  /** Given, a number that takes effect at once also has a slider, which calls this as it moves. */
  onSlide?(value: number): void;
}

function ColumnChoice({
  value,
  onChange,
  ...described
}: Omit<Props, 'parameter'> & Described): ReactElement {
  const columns = useSteps((state) => state.names).flatMap(({ name, help }) => (help ? [] : name));
  return (
    <select
      {...described}
      value={String(value)}
      onChange={({ target }) => onChange(target.value || undefined)}
    >
      {[...new Set(['', ...columns, String(value)])].map((name) => (
        <option key={name} value={name}>
          {name || 'none'}
        </option>
      ))}
    </select>
  );
}

function Control({
  parameter,
  value,
  onChange,
  ...described
}: Omit<Props, 'onSlide'> & Described): ReactElement {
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
    case 'expression':
      return <ExpressionField {...described} value={value as string} onChange={onChange} />;
    case 'column':
      return <ColumnChoice {...described} value={value} onChange={onChange} />;
    case 'model':
      return (
        <TypedValue
          {...described}
          label={title}
          value={value as string}
          placeholder="An id or a folder"
          onCommit={(text) => onChange(text.trim() || undefined)}
        />
      );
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

function sliderOf({ parameter, value, onSlide }: Props): ReactElement<Described> | undefined {
  if (!onSlide || !('min' in parameter) || parameter.stage !== 'select') return undefined;
  const { type, title, min, max } = parameter;
  if (typeof value !== 'number' || !Number.isFinite(max - min)) return undefined;
  // A round step, of which there are from 40 to 400.
  const step = type === 'integer' ? 1 : 10 ** Math.floor(Math.log10((max - min) / 40));
  return (
    <input
      type="range"
      aria-label={title}
      {...{ min, max, step, value }}
      onChange={({ target }) => onSlide(target.valueAsNumber)}
    />
  );
}

/** The control that a parameter's declaration calls for, with its help. */
export function ParameterField(props: Props): ReactElement {
  const { onSlide, ...control } = props;
  const { type, title, help } = props.parameter;
  const below = ['per-class', 'rows', 'file', 'model', 'expression'].includes(type);
  return (
    <Field label={title} help={help} below={below} twin={sliderOf(props)}>
      <Control {...control} />
    </Field>
  );
}
