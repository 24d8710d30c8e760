import type { ReactElement, ReactNode } from 'react';
import { useActions, type Action } from '../state/commands/actions.ts';
import { describeKeys } from '../state/commands/keys.ts';

interface Props {
  action: Action;
  primary?: boolean;
  /** Names its key only in the tooltip. */
  bare?: boolean;
  /** In place of the title, which becomes the tooltip. */
  icon?: ReactNode;
}

/** A button that also answers to its action's keys. */
export function ActionButton({ action, primary, bare, icon }: Props): ReactElement {
  useActions([action]);
  const { title, keys, disabled, run } = action;
  const shown = keys && describeKeys(keys[0]);
  return (
    <button
      className={icon ? 'button quiet' : primary ? 'button primary' : 'button'}
      aria-label={title}
      title={icon || bare ? [title, shown && `(${shown})`].join(' ').trim() : undefined}
      disabled={disabled}
      onClick={run}
    >
      {icon ?? title}
      {!icon && !bare && shown && <kbd>{shown}</kbd>}
    </button>
  );
}
