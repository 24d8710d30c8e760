import { useState, type ReactElement } from 'react';
import { reportOf } from '../../protocol/errors.ts';
import { parseNumber } from '../../protocol/typed-number.ts';
import type { Described } from './Field.tsx';

interface Props extends Described {
  label: string;
  value: string;
  placeholder?: string;
  /** Throws, with the reason, to refuse the text. */
  onCommit(text: string): void;
}

/** A text box that takes effect on Enter or on leaving it, and says why when it cannot. */
export function TypedValue({
  label,
  value,
  placeholder,
  onCommit,
  ...described
}: Props): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const [refused, setRefused] = useState(false);

  const edit = (input: HTMLInputElement, text: string | null): void => {
    input.setCustomValidity('');
    setRefused(false);
    setTyped(text);
  };
  const commit = (input: HTMLInputElement, leaving: boolean): void => {
    try {
      if (typed !== null) onCommit(typed);
      edit(input, null);
    } catch (error) {
      if (leaving) return edit(input, null);
      setRefused(true);
      input.setCustomValidity(reportOf(error).message);
      input.reportValidity();
    }
  };
  return (
    <input
      {...described}
      type="text"
      aria-label={label}
      aria-invalid={refused}
      placeholder={placeholder}
      value={typed ?? value}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onChange={({ currentTarget }) => edit(currentTarget, currentTarget.value)}
      onBlur={({ currentTarget }) => commit(currentTarget, true)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && commit(currentTarget, false)}
    />
  );
}

/** For `onCommit`: the typed number, if it lies in the range. */
export function typedNumber(text: string, min: number, max: number): number {
  const value = parseNumber(text.replace(/%\s*$/, ''), max);
  if (value >= min && value <= max && Number.isFinite(value)) return value;
  if (min === -Infinity) throw new Error('Give a number.');
  throw new Error(
    max === Infinity ? `Give a number from ${min} up.` : `Give a number from ${min} to ${max}.`,
  );
}
