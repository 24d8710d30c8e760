/** What the class picker lists, and which digit chooses what. A class with no name is left out. */
import type { ClassCount } from '../../protocol/dataset/dataset.ts';

const DIGITS = [...'1234567890'];

export interface ClassChoice {
  name: string;
  /** Its position among the classes. Undefined for a class that choosing it would make. */
  label?: number;
  digit?: string;
}

export function namesOf(classes: ClassCount[]): string[] {
  return classes.map(({ name, merged }) => (merged ? '' : name));
}

function plain(name: string): string {
  return name.trim().replace(/\s+/g, ' ').toLowerCase();
}

/** With more classes than digits, the `likely` ones come first. */
export function choicesByDigit(names: string[], likely: number[]): ClassChoice[] {
  const first = names.length > DIGITS.length ? likely : [];
  const labels = [...new Set([...first, ...names.keys()])]
    .filter((label) => names[label] !== '')
    .slice(0, DIGITS.length);
  // A class that is called "1" must not answer to another digit, nor another class to 1.
  const free = DIGITS.filter((digit) => !names.includes(digit));
  return labels.map((label) => {
    const name = names[label];
    return { name, label, digit: DIGITS.includes(name) ? name : free.shift() };
  });
}

/**
 * The first choice, which Enter takes, is always just what was typed: the class of that name,
 * whatever its case, or else a new class. The classes that only contain it follow.
 */
export function choicesByName(names: string[], likely: number[], typed: string): ClassChoice[] {
  const wanted = plain(typed);
  const closeness = (name: string): number =>
    [name === typed.trim(), plain(name) === wanted, plain(name).startsWith(wanted)].filter(Boolean)
      .length;
  const matching = [...new Set([...likely, ...names.keys()])]
    .map((label): ClassChoice => ({ name: names[label], label }))
    .filter(({ name }) => wanted.split(' ').every((word) => plain(name).includes(word)))
    .sort((a, b) => closeness(b.name) - closeness(a.name));
  const exists = matching.some(({ name }) => plain(name) === wanted);
  return [...(exists ? [] : [{ name: typed.trim() }]), ...matching].slice(0, DIGITS.length);
}

/** For a label that is only toggled: Enter completes what was typed, and a new label comes last. */
export function completions(
  names: string[],
  likely: number[],
  typed: string,
  most = DIGITS.length,
): ClassChoice[] {
  const [first, ...others] = choicesByName(names, likely, typed);
  if (first.label !== undefined) return [first, ...others].slice(0, most);
  return [...others.slice(0, most - 1), first];
}
