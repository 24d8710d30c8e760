import { Plus } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';
import { choicesByDigit, choicesByName } from './class-choices.ts';
import './edits.css';

interface Props {
  /** The key that moves to the text box. */
  focusKey: string;
  prompt: string;
  /** Best first. With more classes than digits, these come first. */
  guesses?: { label: number; probability: number }[];
  /** Whether the classes show only while the curator types. */
  brief?: boolean;
  /** What else picking a class would do. It shows with the classes. */
  caution?: string;
  /** No class can be picked. The box still takes letters, which would otherwise act as keys. */
  disabled?: boolean;
  /** The box takes the focus and keeps it between picks, until the curator leaves it. */
  holdsFocus?: boolean;
  onLeave?(): void;
  /** The name may be new. */
  onPick(name: string): void;
}

/** Chooses a class by its digit or by typing, or makes a new one. */
export function ClassPicker(props: Props): ReactElement {
  const { focusKey, prompt, guesses = [], brief, caution, disabled, holdsFocus } = props;
  const { onLeave, onPick } = props;
  const { classes } = useSummary();
  const input = useRef<HTMLInputElement>(null);
  const [[typed, setTyped], [marked, setMarked]] = [useState(''), useState(0)];
  const [names, likely] = [
    classes.map(({ name, merged }) => (merged ? '' : name)),
    guesses.map(({ label }) => label),
  ];
  const isTyped = typed.trim() !== '';
  const choices = isTyped
    ? choicesByName(names, likely, typed)
    : brief
      ? []
      : choicesByDigit(names, likely);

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
  const pick = (name: string): void => {
    if (disabled) return;
    type('');
    if (!holdsFocus) input.current?.blur();
    onPick(name);
  };
  useActions([
    { title: `${prompt}…`, keys: [focusKey], run: () => input.current?.focus() },
    ...choices.flatMap(({ name, digit }) =>
      digit ? { title: `Label as ${name}`, keys: [digit], disabled, run: () => pick(name) } : [],
    ),
  ]);
  const steer = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: choices.length - 1 }[event.key];
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') {
      type('');
      input.current?.blur();
    } else if (isTyped && step !== undefined) setMarked((marked + step) % choices.length);
    else if (isTyped && event.key === 'Enter') pick((choices.at(marked) ?? choices[0]).name);
    else return;
    event.preventDefault();
  };

  const shareOf = (label: number | undefined): string => {
    const guess = guesses.find((each) => each.label === label);
    return guess && guess.probability >= 0.005 ? formatChance(guess.probability) : '';
  };
  return (
    <div className={brief ? 'class-picker brief' : 'class-picker'}>
      <label className="keyed-input">
        <input
          ref={input}
          type="search"
          aria-label={prompt}
          placeholder={`${prompt}…`}
          data-idle={typed === '' || undefined}
          value={typed}
          onChange={({ target }) => type(target.value)}
          onKeyDown={steer}
          // A window that goes to the back keeps its active element.
          onBlur={({ target }) => document.activeElement !== target && onLeave?.()}
        />
        {!typed && <kbd>{holdsFocus ? 'Esc' : focusKey.replace('Shift+', '⇧')}</kbd>}
      </label>
      {choices.length > 0 && (
        <div className={isTyped ? 'choices typed' : 'choices'}>
          {choices.map(({ name, label, digit }, at) => (
            <button
              key={label ?? 'new'}
              aria-pressed={isTyped && at === marked}
              // Clicking a class is no reason for the box to lose the focus.
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => pick(name)}
            >
              {digit && !holdsFocus && <kbd>{digit}</kbd>}
              {label === undefined ? (
                <>
                  <Plus /> <span className="clipped">New class “{name}”</span>
                </>
              ) : (
                <ClassName label={label} />
              )}
              <span className="spacer" />
              <span className="muted small numeric">{shareOf(label)}</span>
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
