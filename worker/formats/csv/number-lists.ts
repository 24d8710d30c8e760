import { detached } from '../text.ts';

const WHOLE_NUMBERS = /^\d{1,6}((, ?| )\d{1,6})+$/;
const ODD = { few: 3, share: 0.02 };
/** So many cells show whether only one digit ever follows the comma. */
const TELLING_CELLS = 500;

/**
 * Keeps cells such as "2,14" as they are written, since they may be two labels and not 2.14. It lets
 * go of them once the column shows decimals: "3,05", "7,7", or "41,2" with never a "2,41".
 */
export class NumberLists {
  written: Map<number, string> | undefined = new Map();
  private odd = 0;
  private hasLongFirst = false;
  private hasLongLater = false;

  note(row: number, cell: string): void {
    const { written } = this;
    if (!written || !/[, ]/.test(cell)) return;
    const items = cell.split(/, ?| /);
    const isPadded = items.some((item) => /^0\d/.test(item));
    if (!WHOLE_NUMBERS.test(cell) || isPadded || new Set(items).size < items.length) this.odd++;
    written.set(row, detached(cell));
    this.hasLongFirst ||= items[0].length > 1;
    this.hasLongLater ||= items[1].length > 1;
    const isOneDecimal = written.size === TELLING_CELLS && this.hasLongFirst && !this.hasLongLater;
    if (isOneDecimal || this.odd > ODD.few + ODD.share * written.size) this.written = undefined;
  }
}
