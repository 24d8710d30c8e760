import type { NumberColumn, TextColumn } from '../../formats/table.ts';

export interface Profile {
  /** How many of the cells looked at hold a value. */
  filled: number;
  distinct: number;
  /** Text, or whole numbers only. */
  discrete: boolean;
  /** The mean number of words in a cell. */
  words: number;
  /** Whether it just counts the rows. */
  counts: boolean;
  /** The share of the filled cells that hold the commonest value. */
  commonest: number;
  first: string | number | undefined;
}

const PROFILED_ROWS = 2000;
const FEWEST_FILLED = 20;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** Scripts that are written without spaces take about this many characters to a word. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{2}/gu;

const profiles = new WeakMap<object, Profile>();

function wordsIn(text: string): number {
  const start = text.slice(0, 200);
  return start.split(/\s+/).length + (start.match(UNSPACED)?.length ?? 0);
}

/** One from each of equal stretches, at a place that no cycle in the rows keeps step with. */
function profiledRows(rowCount: number): number[] {
  const count = Math.min(rowCount, PROFILED_ROWS);
  const startOf = (stretch: number): number => Math.floor((stretch * rowCount) / count);
  return Array.from({ length: count }, (_, at) => {
    const length = startOf(at + 1) - startOf(at);
    return startOf(at) + Math.floor(((at * GOLDEN_RATIO) % 1) * length);
  });
}

function measure({ values }: NumberColumn | TextColumn): Profile {
  const seen = new Map<string | number, number>();
  let [filled, words, discrete, counts] = [0, 0, true, values.length >= 20];
  for (const row of profiledRows(values.length)) {
    const value = values[row];
    counts &&= typeof value === 'number' && value - row === values[0];
    if (value === null || Number.isNaN(value)) continue;
    filled++;
    seen.set(value, (seen.get(value) ?? 0) + 1);
    if (typeof value === 'string') words += wordsIn(value);
    else if (!Number.isInteger(value)) discrete = false;
  }
  const [first] = seen.keys();
  const commonest = Math.max(0, ...seen.values()) / (filled || 1);
  return {
    filled,
    distinct: seen.size,
    discrete,
    words: words / (filled || 1),
    counts: counts && discrete,
    commonest,
    first,
  };
}

/** A few labels, or text that only a small file of many has, fall between the rows looked at. */
function measureFilled(column: NumberColumn | TextColumn): Profile {
  const profile = measure(column);
  if (profile.filled >= FEWEST_FILLED) return profile;
  const filled =
    column.kind === 'text'
      ? { ...column, values: column.values.filter((value) => value !== null) }
      : { ...column, values: column.values.filter((value) => !Number.isNaN(value)) };
  return { ...measure(filled), counts: false };
}

/** What a column looks like, from rows spread evenly through it. */
export function profileOf(column: NumberColumn | TextColumn): Profile {
  if (!profiles.has(column.values)) profiles.set(column.values, measureFilled(column));
  return profiles.get(column.values) as Profile;
}
