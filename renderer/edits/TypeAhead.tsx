import { useEffect, useRef, useState } from 'react';
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import { useActions } from '../state/commands/actions.ts';
import type { BoxProps } from './editor-props.ts';
import './edits.css';
import { KeyHint } from './KeyHint.tsx';

export interface Choice {
  /** No other choice has it. It is what the palette calls a choice that has a digit. */
  title: string;
  content: ReactNode;
  digit?: string;
  aside?: string;
  pick(): void;
}

interface Props extends BoxProps {
  /** What to list for the text in the box, which may be empty. */
  choicesFor(typed: string): Choice[];
  /** Enter in the empty box. With it, the box keeps the focus after a pick, for the next one. */
  onDone?(): void;
}

/** A box to type a name in, and the choices that match it. */
export function TypeAhead(props: Props): ReactElement {
  const { focusKey, prompt, brief, caution, disabled, holdsFocus, autoFocus } = props;
  const { choicesFor, onDone, onLeave } = props;
  const input = useRef<HTMLInputElement>(null);
  const [[typed, setTyped], [marked, setMarked]] = [useState(''), useState(0)];
  const isTyped = typed.trim() !== '';
  const choices = choicesFor(isTyped ? typed : '');

  useEffect(() => {
    if (!holdsFocus || document.activeElement === input.current) return;
    // The curator may be typing in another box.
    if (document.activeElement?.matches('input, textarea')) onLeave?.();
    else input.current?.focus();
  }, [holdsFocus, onLeave]);

  const type = (text: string): void => {
    setTyped(text);
    setMarked(0);
  };
  const pick = (choice: Choice | undefined): void => {
    if (disabled || !choice) return;
    type('');
    if (!holdsFocus && !onDone) input.current?.blur();
    choice.pick();
  };
  useActions([
    {
      title: `${prompt}…`,
      keys: [focusKey],
      run: () => input.current?.focus(),
    },
    ...choices.flatMap((choice) =>
      choice.digit
        ? { title: choice.title, keys: [choice.digit], disabled, run: () => pick(choice) }
        : [],
    ),
  ]);
  const steer = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: choices.length - 1 }[event.key];
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') {
      type('');
      input.current?.blur();
    } else if (isTyped && step !== undefined) setMarked((marked + step) % (choices.length || 1));
    else if (isTyped && event.key === 'Enter') pick(choices.at(marked) ?? choices.at(0));
    else if (event.key === 'Enter' && onDone) {
      // The box may be gone by the time the key reaches the window, which would act on it again.
      event.stopPropagation();
      onDone();
    } else return;
    event.preventDefault();
  };

  return (
    <div className={brief ? 'class-picker brief' : 'class-picker'}>
      <label className="keyed-input">
        <input
          ref={input}
          type="search"
          aria-label={prompt}
          placeholder={`${prompt}…`}
          autoFocus={autoFocus}
          data-idle={typed === '' || undefined}
          value={typed}
          onChange={({ target }) => type(target.value)}
          onKeyDown={steer}
          // A window that goes to the back keeps its active element.
          onBlur={({ target }) => document.activeElement !== target && onLeave?.()}
        />
        {!typed && <KeyHint chord={holdsFocus ? 'Esc' : focusKey} />}
      </label>
      {choices.length > 0 && (
        <div className={isTyped ? 'choices typed' : 'choices'}>
          {choices.map((choice, at) => (
            <button
              key={choice.title}
              aria-pressed={isTyped && at === marked}
              // Clicking a choice is no reason for the box to lose the focus.
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => pick(choice)}
            >
              {choice.digit && !holdsFocus && <kbd>{choice.digit}</kbd>}
              {choice.content}
              <span className="spacer" />
              <span className="muted small numeric">{choice.aside}</span>
              {isTyped && at === marked && <kbd>Enter</kbd>}
              {isTyped && at === marked + 1 && <kbd>↓</kbd>}
            </button>
          ))}
          {caution && <p className="small caution">{caution}</p>}
        </div>
      )}
    </div>
  );
}
