import { NumberBuilder } from '../../csv/number-builder.ts';
import type { NumberColumn, TextColumn } from '../../table.ts';

export type Spelling = NonNullable<TextColumn['spells']> | 'string';

/** Repeats of short strings, which are class names mostly, are stored once. */
const SHARED = { strings: 1 << 12, length: 100 };

export interface ScalarSettings {
  /** Whether numbers may stay Float32 if that holds them all exactly. */
  compact: boolean;
  /** Whether a column of nothing but numbers in quotes is numeric. */
  untyped: boolean;
}

/** Collects numbers and text. Rows come in order, and may be skipped. */
export class ScalarStore {
  numberCount = 0;
  textCount = 0;
  readonly texts: (string | null)[] = [];
  private readonly spellings = new Set<Spelling>();
  private readonly shared = new Map<string, string>();
  private numbers: Float32Array | Float64Array = new Float32Array(0);
  private wide = false;
  private readonly statedRows: number;

  constructor(statedRows = 0) {
    this.statedRows = statedRows;
  }

  get count(): number {
    return this.numberCount + this.textCount;
  }

  addNumber(row: number, value: number): void {
    if (!this.wide && Math.fround(value) !== value) {
      this.wide = true;
      this.resize(this.numbers.length);
    }
    if (row >= this.numbers.length) {
      this.resize(row < this.statedRows ? Math.min(8 * row + 1024, this.statedRows) : 2 * row + 16);
    }
    this.numbers[row] = value;
    this.numberCount++;
  }

  addText(row: number, text: string, spelling: Spelling): void {
    const known = text.length <= SHARED.length ? this.shared.get(text) : text;
    if (known === undefined && this.shared.size < SHARED.strings) this.shared.set(text, text);
    while (this.texts.length < row) this.texts.push(null);
    this.texts.push(known ?? text);
    this.spellings.add(spelling);
    this.textCount++;
  }

  /** Every row as text, numbers included. */
  allTexts(rowCount: number): (string | null)[] {
    const { texts, numbers } = this;
    while (texts.length < rowCount) texts.push(null);
    numbers.forEach((number, row) => {
      if (!Number.isNaN(number)) texts[row] = String(number);
    });
    return texts;
  }

  finish(rowCount: number, { compact, untyped }: ScalarSettings): NumberColumn | TextColumn {
    const only = this.spellings.size === 1 ? [...this.spellings][0] : undefined;
    if (this.textCount === 0) {
      if (this.numbers.length !== rowCount) this.resize(rowCount);
      const values = compact || this.wide ? this.numbers : new Float64Array(this.numbers);
      return { kind: 'number', name: '', values };
    }
    const values = this.allTexts(rowCount);
    const text: TextColumn = { kind: 'text', name: '', values };
    if (only === 'integer' && this.numbers.every((number) => !(Math.abs(number % 1) > 0))) {
      return { ...text, spells: 'integer' };
    }
    if (this.numberCount > 0) return asNumbers(values) ?? text;
    if (only !== 'string') return only ? { ...text, spells: only } : text;
    // A comma could group thousands or mark decimals, and nothing here tells which.
    const plain = untyped && values.every((cell) => !cell || /^[^,]{1,40}$/.test(cell));
    const numbers = plain ? asNumbers(values) : undefined;
    return numbers && !numbers.strays && !numbers.values.every(Number.isNaN) ? numbers : text;
  }

  private resize(length: number): void {
    const kept = this.numbers.subarray(0, length);
    this.numbers = new (this.wide ? Float64Array : Float32Array)(length);
    this.numbers.set(kept);
    this.numbers.fill(NaN, kept.length);
  }
}

/** The cells as a CSV column would be read, if that makes them numbers. */
function asNumbers(cells: (string | null)[]): NumberColumn | undefined {
  const builder = new NumberBuilder({
    capacity: cells.length,
    compact: false,
    mark: '.',
    strict: true,
  });
  for (const cell of cells) builder.push(cell ?? '');
  return builder.numeric ? builder.finish('') : undefined;
}
