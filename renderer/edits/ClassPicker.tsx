import { Plus } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';
import './edits.css';

const DIGITS = '1234567890';

interface Props {
  /** The key that moves to the text box. */
  focusKey: string;
  prompt: string;
  /** Best first. With more classes than digits, these come first. */
  guesses?: { label: number; probability: number }[];
  /** Whether the classes show only while the curator types. */
  brief?: boolean;
  /** The name may be new. */
  onPick(name: string): void;
}

/** Chooses a class by its digit or by typing, or makes a new one. */
export function ClassPicker({
  focusKey,
  prompt,
  guesses = [],
  brief,
  onPick,
}: Props): ReactElement {
  const [{ classes }, input] = [useSummary(), useRef<HTMLInputElement>(null)];
  const [[typed, setTyped], [marked, setMarked]] = [useState(''), useState(0)];
  const wanted = typed.trim().toLowerCase();
  const nameOf = (label: number): string => classes[label].name.toLowerCase();

  const likely = classes.length > DIGITS.length ? guesses.map(({ label }) => label) : [];
  const rank = (label: number): number =>
    wanted ? Number(nameOf(label) !== wanted) + Number(!nameOf(label).startsWith(wanted)) : 0;
  const listed = [...new Set([...likely, ...classes.keys()])]
    .filter((label) => wanted.split(/\s+/).every((word) => nameOf(label).includes(word)))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, DIGITS.length);
  const isNew = wanted !== '' && !listed.some((label) => nameOf(label) === wanted);
  const names = [...listed.map((label) => classes[label].name), ...(isNew ? [typed.trim()] : [])];

  const type = (text: string): void => {
    setTyped(text);
    setMarked(0);
  };
  const leave = (): void => {
    type('');
    input.current?.blur();
  };
  const pick = (name: string): void => {
    leave();
    onPick(name);
  };
  useActions([
    { title: `${prompt}…`, keys: [focusKey], run: () => input.current?.focus() },
    ...(brief ? [] : names.slice(0, listed.length)).map((name, at) => ({
      title: `Label as ${name}`,
      keys: [DIGITS[at]],
      run: () => pick(name),
    })),
  ]);
  const steer = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: names.length - 1 }[event.key];
    if (step) setMarked((marked + step) % names.length);
    else if (event.key === 'Enter' && wanted && !event.nativeEvent.isComposing) pick(names[marked]);
    else if (event.key === 'Escape') leave();
    else return;
    event.preventDefault();
  };

  const shareOf = (label: number): string => {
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
          value={typed}
          onChange={({ target }) => type(target.value)}
          onKeyDown={steer}
        />
        {!typed && <kbd>{focusKey.replace('Shift+', '⇧')}</kbd>}
      </label>
      {(wanted || !brief) && (
        <div className="choices">
          {listed.map((label, at) => (
            <button
              key={label}
              aria-pressed={wanted !== '' && at === marked}
              onClick={() => pick(classes[label].name)}
            >
              {!wanted && <kbd>{DIGITS[at]}</kbd>}
              <ClassName label={label} />
              <span className="spacer" />
              <span className="muted small numeric">{shareOf(label)}</span>
            </button>
          ))}
          {isNew && (
            <button aria-pressed={marked === listed.length} onClick={() => pick(typed.trim())}>
              <Plus /> <span className="clipped">New class “{typed.trim()}”</span>
            </button>
          )}
        </div>
      )}
    </div>
  );
}
