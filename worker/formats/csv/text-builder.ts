import type { TextColumn } from '../table.ts';
import { detached } from '../text.ts';
import { isMissing, tidy } from './cells.ts';

/** Enough for any set of classes. Free text stops being looked up once it has filled them. */
const SHARED_STRINGS = 1 << 15;

/** Collects a column as text: trimmed, in Unicode's composed form, with repeats stored once. */
export class TextBuilder {
  readonly values: (string | null)[] = [];
  private readonly shared = new Map<string, string | null>();

  push(cell: string): void {
    const sharing = this.shared.size < SHARED_STRINGS;
    let value = sharing ? this.shared.get(cell) : undefined;
    if (value === undefined) {
      const copy = detached(cell);
      const text = tidy(copy);
      value = isMissing(text) ? null : text.normalize('NFC');
      if (sharing) this.shared.set(copy, value);
    }
    this.values.push(value);
  }

  finish(name: string): TextColumn {
    return { kind: 'text', name, values: this.values };
  }
}
