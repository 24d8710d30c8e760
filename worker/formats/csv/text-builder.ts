import type { TextColumn } from '../table.ts';
import { detached } from '../text.ts';
import { isMissing, tidy } from './cells.ts';
import { naIsCode } from './na-code.ts';

/** Enough for any set of classes. Free text stops being looked up once it has filled them. */
const SHARED_STRINGS = 1 << 15;

/** Collects a column as text: trimmed, in Unicode's composed form, with repeats stored once. */
export class TextBuilder {
  readonly values: (string | null)[] = [];
  private readonly shared = new Map<string, string | null>();
  /** The rows that say NA, which only the whole column can tell from a missing value. */
  private readonly naRows: number[] = [];
  private missingWord: string | undefined;

  push(cell: string): void {
    const sharing = this.shared.size < SHARED_STRINGS;
    let value = sharing ? this.shared.get(cell) : undefined;
    if (value === undefined) {
      const copy = detached(cell);
      const text = tidy(copy);
      value = isMissing(text) ? null : text.normalize('NFC');
      if (text === 'NA') this.naRows.push(this.values.length);
      else if (value === null && text !== '') this.missingWord ??= text;
      if (sharing && text !== 'NA') this.shared.set(copy, value);
    }
    this.values.push(value);
  }

  finish(name: string): TextColumn {
    const { values, naRows } = this;
    if (naRows.length > 0) {
      if (naIsCode(values)) for (const row of naRows) values[row] = 'NA';
      else this.missingWord ??= 'NA';
    }
    const { missingWord } = this;
    return { kind: 'text', name, values, ...(missingWord && { missingWord }) };
  }
}
