import { flagOf } from '../../dataset/tasks/flags.ts';

const PAIRS = [
  ['0', '1'],
  ['false', 'true'],
  ['no', 'yes'],
  ['n', 'y'],
  ['f', 't'],
];

/** Whether a cell or a vector's entry says that its label applies. */
export function isOn(word: string): boolean {
  return Number(word.replace(',', '.')) === 1 || flagOf(word.trim()) === true;
}

/** The word for the opposite, in the same case and with the same decimals. */
function opposite(word: string): string {
  if (/\d/.test(word)) return word.replace(/-?\d/, isOn(word) ? '0' : '1');
  const lower = word.trim().toLowerCase();
  const other = PAIRS.find((pair) => pair.includes(lower))?.find((each) => each !== lower);
  if (!other) return isOn(word) ? '' : '1';
  if (word === word.toUpperCase()) return other.toUpperCase();
  return word.trim() === lower ? other : other[0].toUpperCase() + other.slice(1);
}

/** How a file says no and yes, from some of its words: 0 and 1, False and True, or nothing and x. */
export function flagWords(words: string[]): [off: string, on: string] {
  const on = words.find(isOn);
  const off = words.find((word) => !isOn(word) && /^\s*(-?\d|[fn]\s*$|false|no)/i.test(word));
  if (on === undefined) return [off ?? '0', opposite(off ?? '0')];
  return [off ?? (words.includes('') ? '' : opposite(on)), on];
}
