export interface ParsedVector {
  /** Row after row. A value that is left out, as `nan` or `null`, is NaN. */
  values: number[];
  shape: number[];
}

/** Why a cell holds no vector, in words that follow the column's name. */
export const MALFORMED = 'is not a list of numbers';
export const CUT_SHORT = 'was cut short with "..." when it was printed; save it with .tolist()';
export type VectorFault = typeof MALFORMED | typeof CUT_SHORT;

/** Without brackets, fewer numbers than this could be a date, a telephone number or a size. */
const SHORTEST_BARE = 8;
const DEEPEST = 8;

const closers: Record<string, string | undefined> = { '[': ']', '(': ')', '{': '}' };
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [PLUS, COMMA, MINUS, POINT, ZERO, SPACE] = [...'+,-.0 '].map((each) => each.charCodeAt(0));

const call = /(?:\w+\.){0,2}(?:[aA]rray|[tT]ensor|b?float\d*|u?int\d*)\(/y;
/** What follows the values in `array([..], dtype=float32)` or `tf.Tensor([..], shape=(3,))`. */
const callEnd = /\s{0,200}(?:,(?:[^()]|\([^()]{0,200}\)){0,200})?\)/y;
const word = /[-+]?(?:nan|inf(?:inity)?)|null|none/iy;
const exponent = /[eE][-+]?\d+/y;

/**
 * Reads a vector as JSON, Python, numpy, PyTorch or Postgres prints it, or as a bare run of
 * numbers. Takes time in proportion to the text.
 */
export function parseVector(cell: string): ParsedVector | VectorFault {
  // A CSV export puts an apostrophe before a run that starts with a sign.
  const text = cell.trim().replace(/^'(?=[-+])/, '');
  const bare = /^[-+.\d]|^nan\b/i.test(text);
  const scanner = new Scanner(text);
  const shape = bare ? scanner.items(undefined, 0) : scanner.item(0);
  const { values, at, skipped } = scanner;
  if (!shape?.length || at < text.length) return MALFORMED;
  if (skipped) return bare || values.length < 2 ? MALFORMED : CUT_SHORT;
  if (bare && values.length < SHORTEST_BARE) return MALFORMED;
  // A model that is given one text answers with a batch of one.
  return { values, shape: shape.length === 2 && shape[0] === 1 ? [shape[1]] : shape };
}

const SCALAR: number[] = [];

/** Its methods return the shape of what they read, or undefined if the text is malformed. */
class Scanner {
  readonly values: number[] = [];
  at = 0;
  /** Whether "..." stood in for some values. */
  skipped = false;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  item(depth: number): number[] | undefined {
    if (this.number()) return SCALAR;
    if (depth > DEEPEST) return undefined;
    const closer = closers[this.text[this.at]];
    if (closer) {
      this.at++;
      return this.items(closer, depth + 1);
    }
    const spelled = this.take(word);
    if (spelled) {
      const infinite = spelled.startsWith('-') ? -Infinity : Infinity;
      this.values.push(/inf/i.test(spelled) ? infinite : NaN);
      return SCALAR;
    }
    if (!this.take(call)) return undefined;
    this.skipSpace();
    const shape = this.item(depth + 1);
    return shape && this.take(callEnd) ? shape : undefined;
  }

  /** Items of one shape, up to and including `closer`, or without one to the end of the text. */
  items(closer: string | undefined, depth: number): number[] | undefined {
    const { text } = this;
    let inner: number[] | undefined;
    let count = 0;
    let commas: boolean | undefined;
    this.skipSpace();
    while (text[this.at] !== closer) {
      if (text.charCodeAt(this.at) === POINT && text.startsWith('...', this.at)) {
        this.at += 3;
        this.skipped = true;
      } else {
        const shape = this.item(depth);
        if (!shape || (inner && shape !== inner && shape.join() !== inner.join())) return undefined;
        inner = shape;
        count++;
      }
      const end = this.at;
      this.skipSpace();
      const comma = text.charCodeAt(this.at) === COMMA;
      if (comma) this.at++;
      this.skipSpace();
      if (text[this.at] === closer) break;
      // "1,5 2,5" holds decimal commas, and is not four numbers.
      if (this.at === end || comma !== (commas ??= comma)) return undefined;
    }
    if (closer) this.at++;
    return [count, ...(inner ?? SCALAR)];
  }

  /** Good to about 16 digits, far more than the float32 that keeps the value. */
  private number(): boolean {
    const { text } = this;
    const sign = text.charCodeAt(this.at);
    const start = sign === MINUS || sign === PLUS ? this.at + 1 : this.at;
    let end = start;
    let digits = 0;
    let pointAt = -1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && pointAt < 0) pointAt = end;
      else break;
    }
    if (end - start === (pointAt < 0 ? 0 : 1)) return false;
    this.at = end;
    const power = text[end] === 'e' || text[end] === 'E' ? Number(this.take(exponent).slice(1)) : 0;
    const places = (pointAt < 0 ? 0 : end - pointAt - 1) - power;
    const size =
      places >= 0 && places < POWERS_OF_TEN.length && digits < Infinity
        ? digits / POWERS_OF_TEN[places]
        : Number(text.slice(start, this.at));
    this.values.push(sign === MINUS ? -size : size);
    return true;
  }

  private skipSpace(): void {
    while (this.at < this.text.length && this.text.charCodeAt(this.at) <= SPACE) this.at++;
  }

  /** Moves past a match of the sticky `pattern`, and gives it; empty if there is none. */
  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0] ?? '';
    this.at += match.length;
    return match;
  }
}
