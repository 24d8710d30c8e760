import type { NumberColumn } from '../table.ts';
import { detached } from '../text.ts';
import { isMissing, isPlaceholder, parseNumber, tidy, type DecimalMark } from './cells.ts';
import { NumberLists } from './number-lists.ts';

/** The share of words up to which a column still counts as numbers, and a floor for short ones. */
const STRAY_SHARE = 0.05;
const FEW_STRAYS = 3;

/** Float32 holds every integer up to here. */
const FLOAT32_EXACT = 2 ** 24;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [MINUS, POINT, COMMA, ZERO] = [...'-.,0'].map((character) => character.charCodeAt(0));

export interface NumberSettings {
  /** About how many rows will come. */
  capacity: number;
  /** Stores Float32 for as long as that rounds no integer. */
  compact: boolean;
  /** Decides the cells that read either way, such as 1.234. */
  mark: DecimalMark;
  /** Whether a cell that only reads with the other mark is a stray. */
  strict: boolean;
}

/** Collects a column as numbers, with the evidence on whether and how it should be read so. */
export class NumberBuilder {
  readonly settings: NumberSettings;
  /** How many cells can be read with only that decimal mark. */
  points = 0;
  commas = 0;
  /** The first cell whose value depends on the decimal mark. */
  ambiguous: string | undefined;

  private values: Float32Array | Float64Array;
  private readonly strays = new Map<number, string>();
  private readonly lists = new NumberLists();
  private length = 0;
  private gaps = 0;
  private placeholders = 0;
  /** Whether an integer has leading zeros or more digits than a double holds. */
  private hasCodes = false;
  private abandoned = false;

  constructor(settings: NumberSettings) {
    this.settings = settings;
    this.values = new (settings.compact ? Float32Array : Float64Array)(settings.capacity);
  }

  /** Whether the cells so far make a numeric column. If not, the column is text. */
  get numeric(): boolean {
    const strays = this.strays.size;
    const numbers = this.length - this.gaps - this.placeholders - strays;
    if (this.abandoned || (this.hasCodes && this.points + this.commas === 0)) return false;
    if (numbers === 0) return strays + this.placeholders === 0;
    const few = strays <= FEW_STRAYS && 2 * strays <= numbers;
    return few || strays <= STRAY_SHARE * (numbers + strays);
  }

  push(cell: string): void {
    if (this.abandoned) return;
    let value = this.readPlain(cell);
    if (Number.isNaN(value)) value = this.readSpelled(tidy(cell));
    if (this.length === this.values.length)
      this.move(this.values.BYTES_PER_ELEMENT, 2 * this.length + 1);
    if (
      Math.abs(value) > FLOAT32_EXACT &&
      Number.isFinite(value) &&
      this.values instanceof Float32Array
    ) {
      this.move(8, this.values.length);
    }
    this.values[this.length++] = value;
  }

  finish(name: string): NumberColumn {
    const full = this.length === this.values.length;
    if (!full) this.values = this.values.slice(0, this.length);
    const column: NumberColumn = { kind: 'number', name, values: this.values };
    if (this.lists.written?.size) column.written = this.lists.written;
    return this.strays.size > 0 ? { ...column, strays: this.strays } : column;
  }

  private move(itemBytes: number, capacity: number): void {
    const values = new (itemBytes === 4 ? Float32Array : Float64Array)(capacity);
    values.set(this.values.subarray(0, this.length));
    this.values = values;
  }

  /** The fast path, for cells like 12, -0.5 and 1.5e-07. NaN leaves the cell to `readSpelled`. */
  private readPlain(cell: string): number {
    const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
    let digits = 0;
    let markAt = -1;
    let end = start;
    for (; end < cell.length; end++) {
      const code = cell.charCodeAt(end);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (markAt < 0 && (code === POINT || code === COMMA)) markAt = end;
      else break;
    }
    const leadingZero = cell.charCodeAt(start) === ZERO;
    const exact = end === cell.length && end - start <= 15;
    if (markAt < 0) {
      if (!exact || end === start || (leadingZero && end - start > 1)) return NaN;
      return start ? -digits : digits;
    }

    const places = end - markAt - 1;
    const mark = cell.charCodeAt(markAt) === POINT ? '.' : ',';
    if (places === 0 || (mark !== this.settings.mark && this.settings.strict)) return NaN;
    // Both operands are exact, so the division rounds as a full parser does.
    const value = exact ? (start ? -digits : digits) / POWERS_OF_TEN[places] : Number(cell);
    if (Number.isNaN(value)) return NaN;
    if (places === 3 && !leadingZero && markAt > start && markAt - start <= 3) {
      if (!exact || mark !== this.settings.mark) return NaN;
      this.ambiguous ??= cell;
    } else if (mark === '.') this.points++;
    else this.commas++;
    if (mark === ',' && !this.settings.strict) this.lists.note(this.length, cell);
    return value;
  }

  private readSpelled(text: string): number {
    if (isMissing(text)) {
      this.gaps++;
      return NaN;
    }
    const plain = this.readPlain(text);
    if (!Number.isNaN(plain)) return plain;

    const { mark, strict } = this.settings;
    const own = parseNumber(text, mark);
    const other = strict ? NaN : parseNumber(text, mark === '.' ? ',' : '.');
    if (Number.isNaN(own) && Number.isNaN(other)) return this.noteWord(text);
    if (!strict || mark === '.') this.lists.note(this.length, text);
    if (Number.isNaN(own) || (Number.isNaN(other) && /[.,]/.test(text))) {
      if (Number.isNaN(own) === (mark === ',')) this.points++;
      else this.commas++;
    } else if (!strict && own !== other) this.ambiguous ??= detached(text);
    else if (/^[-+]?\d+$/.test(text))
      this.hasCodes ||= /^0\d/.test(text) || !Number.isSafeInteger(own);
    return Number.isNaN(own) ? other : own;
  }

  private noteWord(text: string): number {
    if (isPlaceholder(text)) this.placeholders++;
    else this.strays.set(this.length, detached(text));
    const rows = Math.max(this.settings.capacity, this.length);
    if (this.strays.size > FEW_STRAYS + STRAY_SHARE * rows) {
      this.abandoned = true;
      this.strays.clear();
    }
    return NaN;
  }
}
