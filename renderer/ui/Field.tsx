import { cloneElement, useId, type ReactElement, type ReactNode } from 'react';

/** What a control takes on to be tied to its field's label and help. */
export interface Described {
  id?: string;
  'aria-describedby'?: string;
}

interface Props {
  /** Left out for a control that fills the line, under a heading that names it. */
  label?: string;
  help: ReactNode;
  /** Puts the control on a line of its own, below the label. */
  below?: boolean;
  /** A second control for the same value, such as a slider, on a line of its own. */
  twin?: ReactElement<Described>;
  children: ReactElement<Described>;
}

/** A setting: its name, its control, and its line of help. */
export function Field({ label, help, below, twin, children }: Props): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <div className={label && !below ? 'row' : 'stack'}>
        {label && (
          <label className="spacer" htmlFor={id}>
            {label}
          </label>
        )}
        {cloneElement(children, { id, 'aria-describedby': `${id}-help` })}
      </div>
      {twin && cloneElement(twin, { 'aria-describedby': `${id}-help` })}
      <p id={`${id}-help`} className="help">
        {help}
      </p>
    </div>
  );
}
