/** How key presses are named, for matching them and for showing them. */

const isMac = navigator.platform.startsWith('Mac');

/** Stands for any key that a number can start with. */
export const NUMBER_KEY = 'Number';

/**
 * The names that a press may go by, best first. A key of the top row also counts as its digit,
 * since some layouts need Shift for digits, and Alt turns them into signs on a Mac.
 */
export function chordsOf({
  key,
  code,
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
}: KeyboardEvent): string[] {
  const typed = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  const names = /^Digit\d$/.test(code) ? [typed, code.slice(-1)] : [typed];
  const chords = names.map((name) => {
    const shifted = shiftKey && /^[A-Z]/.test(name);
    const held = [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shifted && 'Shift'];
    return [...held.filter(Boolean), name].join('+');
  });
  return /^[-\d.,]$/.test(chords[0]) ? [...chords, NUMBER_KEY] : chords;
}

/** Whether the focused control has its own use for the key. */
export function belongsToFocus({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const within = (selector: string): boolean =>
    target instanceof Element && target.closest(selector) !== null;
  const isCommand = isMac ? metaKey : ctrlKey;
  // An empty box that only waits for a name has nothing to undo, and no letters to move among.
  if (within('[data-idle]') && (isCommand || key.startsWith('Arrow'))) return false;
  if (within('input[type=text], input[type=search], textarea'))
    return isCommand ? /^[zy]$/i.test(key) : isMac || !altKey;
  if (isCommand || altKey) return false;
  if (within('select')) return true;
  if (key === 'Enter' || key === ' ') return within('button, summary, a, input:not([type=range])');
  return (
    (key.startsWith('Arrow') || key === '0') &&
    within('input, [role=slider], [role=separator], [role=application]')
  );
}

const keyNames: Record<string, string> = {
  Mod: isMac ? '⌘' : 'Ctrl',
  Alt: isMac ? '⌥' : 'Alt',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  [NUMBER_KEY]: '0–9',
  PageUp: 'Page Up',
  PageDown: 'Page Down',
};

export function describeKeys(chord: string): string {
  return chord.replace(/\w+/g, (name) => keyNames[name] ?? name);
}
