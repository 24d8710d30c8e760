import { useRef, useState, type ReactElement } from 'react';
import { sqlName } from '../../protocol/steps/expression.ts';
import type { FilterName } from '../../protocol/steps/steps.ts';
import { useSteps } from '../state/screens/steps.ts';
import type { Described } from '../ui/Field.tsx';
import './expression.css';

/** A condition that would run on this dataset. */
function exampleOf(names: FilterName[]): string {
  const measure = (wanted: string): boolean => names.some(({ name }) => name === wanted);
  if (measure('words')) return 'words between 5 and 500';
  return measure('width') ? 'width >= 64 and height >= 64' : 'outlier_score < 0.5';
}

interface Props extends Described {
  value: string;
  onChange(value: string | undefined): void;
}

/** A condition that takes effect on Enter or on leaving it, above the names that it can use. */
export function ExpressionField({ value, onChange, ...described }: Props): ReactElement {
  const [names, box] = [useSteps((state) => state.names), useRef<HTMLTextAreaElement>(null)];
  const [typed, setTyped] = useState<string | null>(null);
  const commit = (): void => {
    if (typed !== null && typed.trim() !== value) onChange(typed.trim() || undefined);
    setTyped(null);
  };
  const insert = (name: string): void => {
    if (!box.current) return;
    const { value: text, selectionStart, selectionEnd } = box.current;
    const isInside = document.activeElement === box.current;
    const [start, end] = isInside ? [selectionStart, selectionEnd] : [text.length, text.length];
    const gap = /[^\s(]$/.test(text.slice(0, start)) ? ' ' : '';
    box.current.focus();
    box.current.setRangeText(`${gap}${sqlName(name)} `, start, end, 'end');
    setTyped(box.current.value);
  };
  const group = (title: string, own: FilterName[]): ReactElement | false =>
    own.length > 0 && (
      <div className="filter-names" role="group" aria-label={title}>
        <span className="caption">{title}</span>
        {own.map(({ name, kind, help }) => (
          <button
            key={name}
            className="clipped"
            title={help ?? `A column of ${kind === 'number' ? 'numbers' : 'text'}.`}
            // The box keeps the focus, so that half a condition does not run.
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => insert(name)}
          >
            {name}
          </button>
        ))}
      </div>
    );
  return (
    <>
      <div className="expression-box">
        <textarea
          {...described}
          ref={box}
          className="expression"
          rows={2}
          spellCheck={false}
          autoFocus={value === ''}
          placeholder={`For example: ${exampleOf(names)}`}
          value={typed ?? value}
          onChange={({ target }) => setTyped(target.value)}
          onBlur={commit}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
            event.preventDefault();
            commit();
          }}
        />
        {typed !== null && typed.trim() !== value && (
          <span className="caption">
            <kbd>Enter</kbd> applies it
          </span>
        )}
      </div>
      {group(
        'Columns',
        names.filter(({ help }) => !help),
      )}
      {group(
        'Measures',
        names.filter(({ help }) => help),
      )}
    </>
  );
}
