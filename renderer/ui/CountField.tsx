import type { ReactElement } from 'react';
import { Field } from './Field.tsx';
import { typedNumber, TypedValue } from './TypedValue.tsx';

interface Props {
  label: string;
  help: string;
  value: number;
  max: number;
  onChange(value: number): void;
}

/** A setting that is a whole number from 1 up. */
export function CountField({ label, help, value, max, onChange }: Props): ReactElement {
  return (
    <Field label={label} help={help}>
      <TypedValue
        label={label}
        value={String(value)}
        onCommit={(text) => onChange(Math.round(typedNumber(text, 1, max)))}
      />
    </Field>
  );
}
