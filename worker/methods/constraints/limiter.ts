/** Chooses from an order of rows as many as are wanted, as early in it as the limits allow. */
import { counted } from '../../../protocol/words.ts';
import { boundsAt, isBalanced, isShare, limitWords, looseBounds, UnmetLimit } from './bounds.ts';
import type { Bounds } from './bounds.ts';
import { bySlot } from './cells.ts';
import { Exchange } from './exchange.ts';
import type { Limits } from './limits.ts';

/** Shares are rounded to whole rows, so they can fail at one size and hold at one this much lower. */
const ROUNDING_REACH = 200;
const MOST_RESIZINGS = 2000;

/** Sizes count the pinned rows, and results leave them out. Failures are an `UnmetLimit`. */
export class Limiter {
  private readonly limits: Limits;
  private readonly exchange: Exchange;

  constructor(limits: Limits, order: Int32Array) {
    this.limits = limits;
    this.exchange = new Exchange(limits.cells, limits.columns, order);
  }

  /** The size and the maximums always hold. Minimums and balance give way to other columns. */
  exactly(size: number): Int32Array {
    this.exchange.reset(size);
    return this.settle(size);
  }

  /** The same, with a few rows fewer where shares cannot be rounded to that size. */
  about(size: number): Int32Array {
    const { columns } = this.limits;
    const hasShares = columns.some(({ rules }) => rules.some(({ limit }) => isShare(limit)));
    const pins = columns[0].pinned.reduce((sum, count) => sum + count, 0);
    const lowest = hasShares ? Math.max(1, pins, size - ROUNDING_REACH) : size;
    for (let lower = size; lower >= lowest; lower--)
      if (this.tryBounds(lower)) return this.exactly(lower);
    return this.exactly(size);
  }

  /**
   * For a method that chose `proposed` rows itself, and so did not want the others. A maximum removes
   * rows, a minimum adds some, and a balance cuts the size to what its smallest slice can match.
   */
  resized(proposed: number): Int32Array {
    const [{ exchange }, { columns }] = [this, this.limits];
    exchange.reset(proposed);
    for (let turn = 0, size = -1; size !== exchange.size && turn < MOST_RESIZINGS; turn++) {
      size = exchange.size;
      const loose = columns.map((column) => looseBounds(column, size));
      const bounds = bySlot(loose, 0, this.limits.cells.ofRow.length);
      if (!exchange.meet(bounds) && exchange.meet(bounds, true)) break;
    }
    const balancedSizes = columns.filter(isBalanced).map((column) => {
      const { lower, upper } = looseBounds(column, exchange.size);
      const level = column.available.reduce(
        (least, rows) => Math.min(least, rows || least),
        proposed,
      );
      return lower.reduce((sum, least, at) => sum + Math.max(least, Math.min(upper[at], level)), 0);
    });
    const size = Math.min(exchange.size, ...balancedSizes);
    if (size === 0) throw this.unmet('any row');
    return balancedSizes.length > 0 ? this.about(size) : this.settle(size);
  }

  /**
   * After a choice, a function that takes one more row if the limits are then met no worse, and says
   * whether it did.
   */
  admitting(): (row: number) => boolean {
    const [counts, { ofRow, slots, width }] = [this.exchange.counts.slice(), this.limits.cells];
    const last = counts.length - 1;
    const shortfall = (bounds?: Bounds): number =>
      bounds?.lower.reduce((sum, least, slot) => sum + Math.max(0, least - counts[slot]), 0) ?? 0;
    const allowed = shortfall(this.tryBounds(counts[last]));
    let bounds = this.tryBounds(counts[last] + 1);
    let short = shortfall(bounds);
    return (row) => {
      if (!bounds) return false;
      let relieved = 0;
      for (let at = ofRow[row] * width; at < (ofRow[row] + 1) * width; at++) {
        if (counts[slots[at]] >= bounds.upper[slots[at]]) return false;
        if (counts[slots[at]] < bounds.lower[slots[at]]) relieved++;
      }
      if (short - relieved > allowed) return false;
      for (let at = ofRow[row] * width; at < (ofRow[row] + 1) * width; at++) counts[slots[at]]++;
      bounds = this.tryBounds(counts[last] + 1);
      short = shortfall(bounds);
      return true;
    };
  }

  private settle(size: number): Int32Array {
    const [bounds, { exchange }] = [this.boundsAt(size), this];
    if (exchange.meet(bounds)) return exchange.rows;
    exchange.reset(size);
    if (exchange.meet(bounds, true)) return exchange.rows;
    throw this.unmet(counted(size, 'row'));
  }

  private unmet(rows: string): UnmetLimit {
    const rules = this.limits.columns.flatMap((column) => column.rules);
    return new UnmetLimit(
      `No way was found to keep ${rows} with ${limitWords(rules, 'max')}. Raise a maximum, or keep fewer rows.`,
      false,
    );
  }

  private boundsAt(size: number): Bounds {
    const columns = this.limits.columns.map((column) => boundsAt(column, size));
    return bySlot(columns, size, size);
  }

  private tryBounds(size: number): Bounds | undefined {
    try {
      return this.boundsAt(size);
    } catch (error) {
      if (error instanceof UnmetLimit) return undefined;
      throw error;
    }
  }
}
