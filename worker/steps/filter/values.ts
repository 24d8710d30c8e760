/** The values of a filter, and how they compare. As in SQL, null is a value that is missing. */

export type Value = number | string | boolean | null;

/** A value for each source row. */
export type Reader = (row: number) => Value;

export function asNumber(value: Value): number | null {
  if (value === null || typeof value === 'number') return value;
  const number = typeof value === 'string' && value.trim() === '' ? NaN : Number(value);
  return Number.isNaN(number) ? null : number;
}

export function asTruth(value: Value): boolean | null {
  if (value === null || typeof value === 'boolean') return value;
  if (/^(true|yes|t|y)$/i.test(String(value))) return true;
  if (/^(false|no|f|n)$/i.test(String(value))) return false;
  const number = asNumber(value);
  return number === null ? null : number !== 0;
}

/** Below, at or above 0; null where either is missing. Text beside a number is read as one. */
export function compare(left: Value, right: Value): number | null {
  if (typeof left === 'string' && typeof right === 'string')
    return left < right ? -1 : Number(left > right);
  const isTruth = typeof left === 'boolean' || typeof right === 'boolean';
  const [a, b] = isTruth ? [asTruth(left), asTruth(right)] : [asNumber(left), asNumber(right)];
  if (a !== null && b !== null) return a < b ? -1 : Number(a > b);
  // A word is no number, and is neither above nor below one.
  return left === null || right === null ? null : NaN;
}

/** `%` stands for any text and `_` for one character. Its time is linear, whatever the pattern. */
export function likeTest(pattern: string, ignoresCase: boolean): (text: string) => boolean {
  const parts = [''];
  for (const [symbol] of pattern.matchAll(/\\[%_\\]|./gsu)) {
    if (symbol === '%') parts.push('');
    else if (symbol === '_') parts[parts.length - 1] += '.';
    else
      parts[parts.length - 1] += symbol
        .replace(/^\\(?=.)/, '')
        .replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  }
  const searches = parts.map((part, at) => {
    const [first, last] = [at === 0, at === parts.length - 1];
    return new RegExp(`${first ? '^' : ''}${part}${last ? '$' : ''}`, ignoresCase ? 'gisu' : 'gsu');
  });
  return (text) => {
    let from = 0;
    return searches.every((search) => {
      search.lastIndex = from;
      const isFound = search.test(text);
      from = search.lastIndex;
      return isFound;
    });
  };
}
