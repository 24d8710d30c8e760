import { useId, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { parseNumber } from '../../protocol/typed-number.ts';
import { useActions } from '../state/commands/actions.ts';
import { NUMBER_KEY } from '../state/commands/keys.ts';
import { givenTo, type EditorProps } from './editor-props.ts';
import './edits.css';
import { KeyHint } from './KeyHint.tsx';

/** Takes a typed number. For the row on show, its first digit is enough to move to the box. */
export function NumberEditor(props: EditorProps): ReactElement {
  const { rows, isBulk, focusKey, prompt, caution, disabled, autoFocus, onRelabel } = props;
  const [input, help] = [useRef<HTMLInputElement>(null), useId()];
  const [[typed, setTyped], [isRefused, setIsRefused]] = [useState(''), useState(false)];
  const value = parseNumber(typed);
  const focus = (): void => input.current?.focus();
  useActions([
    { title: `${prompt}…`, keys: [focusKey], run: focus },
    ...(isBulk
      ? []
      : [{ title: 'Type a value; Enter saves it', keys: [NUMBER_KEY], isTyped: true, run: focus }]),
  ]);

  const type = (text: string): void => {
    setTyped(text);
    setIsRefused(false);
  };
  const leave = (): void => {
    type('');
    input.current?.blur();
  };
  const save = (): void => {
    if (!Number.isFinite(value)) return setIsRefused(typed.trim() !== '');
    if (disabled) return;
    leave();
    onRelabel(givenTo(rows, String(value)));
  };
  const steer = (event: KeyboardEvent): void => {
    const act = { Enter: save, Escape: leave }[event.key];
    if (!act || event.nativeEvent.isComposing) return;
    event.preventDefault();
    act();
  };

  // "1,250" could be meant in two ways, so the number that would be saved is shown.
  const reading = Number.isFinite(value) && `Enter saves ${value}`;
  // The bar of a list has no room for it in the box.
  const note = isRefused ? `“${typed.trim()}” is not a number.` : isBulk && reading;
  return (
    <div className="class-picker brief">
      <label className="keyed-input">
        <input
          ref={input}
          type="text"
          inputMode="decimal"
          autoComplete="off"
          aria-label={prompt}
          aria-invalid={isRefused}
          aria-describedby={note ? help : undefined}
          placeholder={`${prompt}…`}
          autoFocus={autoFocus}
          data-idle={typed === '' || undefined}
          value={typed}
          onChange={({ target }) => type(target.value)}
          onKeyDown={steer}
        />
        {!typed && <KeyHint chord={focusKey} />}
        {!isBulk && reading && <kbd className="numeric">{reading}</kbd>}
      </label>
      {note && (
        <div id={help} className="choices typed small" role={isRefused ? 'alert' : undefined}>
          <p className={isRefused ? 'reading refused' : 'reading numeric'}>{note}</p>
          {caution && !isRefused && <p className="caution">{caution}</p>}
        </div>
      )}
    </div>
  );
}
