import { X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { PerClass } from '../../protocol/methods/parameters.ts';
import { counted } from '../../protocol/words.ts';
import { labelWords } from '../labels/label-words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useLassoedRows } from '../state/view/masks.ts';
import type { Described } from '../ui/Field.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';

/** The classes that have a value of their own, and a line for giving one to another. */
export function PerClassField({
  title,
  value,
  onChange,
  'aria-describedby': help,
}: Described & {
  title: string;
  value: PerClass;
  onChange(value: PerClass): void;
}): ReactElement {
  const { classes, task } = useSummary();
  const [next, setNext] = useState('');
  const without = (name: string): PerClass => value.filter(([each]) => each !== name);
  const set = (name: string, text: string): void =>
    onChange(
      text.trim() === ''
        ? without(name)
        : [...without(name), [name, typedNumber(text, 0, Infinity)]],
    );
  const unset = classes.filter(({ name }) => !value.some(([each]) => each === name));
  const offered = unset.find(({ name }) => name === next) ?? unset.at(0);
  return (
    <div className="stack">
      {value.map(([name, number]) => (
        <div key={name} className="row">
          <span className="clipped spacer">{name}</span>
          <button
            className="button quiet"
            title={`Remove the value for ${name}`}
            onClick={() => onChange(without(name))}
          >
            <X />
          </button>
          <TypedValue
            aria-describedby={help}
            label={`${title}: ${name}`}
            value={String(number)}
            onCommit={(text) => set(name, text)}
          />
        </div>
      ))}
      {offered && (
        <div className="row">
          <select
            className="spacer"
            aria-describedby={help}
            aria-label={`${title}: which ${labelWords[task].one}`}
            value={offered.name}
            onChange={({ target }) => setNext(target.value)}
          >
            {unset.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
          <TypedValue
            aria-describedby={help}
            label={`${title}: value`}
            value=""
            placeholder="auto"
            onCommit={(text) => set(offered.name, text)}
          />
        </div>
      )}
    </div>
  );
}

/** Rows taken from the lasso. */
export function RowsField({
  value,
  onChange,
}: {
  value: number[];
  onChange(value: number[] | undefined): void;
}): ReactElement {
  const lassoed = useLassoedRows();
  return (
    <div className="row">
      <button
        className="button spacer"
        disabled={lassoed.length === 0}
        title="Lasso some rows on the map first"
        onClick={() => onChange([...lassoed])}
      >
        Use the lasso
      </button>
      {value.length > 0 && (
        <button
          className="button quiet"
          title="Use these rows no longer"
          onClick={() => onChange(undefined)}
        >
          {counted(value.length, 'row')} <X />
        </button>
      )}
    </div>
  );
}
