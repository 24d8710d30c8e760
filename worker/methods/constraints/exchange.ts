/**
 * Meets bounds on several columns at once, by exchanging rows. A cell always keeps its most wanted
 * rows, so only the cells' counts are searched for.
 *
 * The search is Morris's breakout method. Each bound has a weight, a row is added or removed if that
 * lowers the weighted shortfall, and the weights of unmet bounds rise until they are met. It is exact
 * for one column. For several, where the problem is NP-hard, it gives up after a bounded effort.
 */
import { FallingQueue } from '../../compute/falling-queue.ts';
import { joinRows } from '../../compute/order.ts';
import { scramble } from '../../compute/random.ts';
import type { Bounds, LimitedColumn } from './bounds.ts';
import { tightened, type Cells } from './cells.ts';

const ROUNDS = { byPreference: 30, fewest: 40, most: 2000 };
/** Beyond the fewest rounds, the search may look at so many cells and rows. */
const EFFORT = { aRow: 4, inAll: 400_000 };

export class Exchange {
  /** The kept rows of each slot, with the pinned ones. */
  readonly counts: Int32Array;
  private readonly cells: Cells;
  private readonly order: Int32Array;
  private readonly pinned: Int32Array;
  /** Places in `order`, cell after cell. A cell keeps those from its start up to its `next`. */
  private readonly places: Int32Array;
  private readonly starts: Int32Array;
  private readonly next: Int32Array;

  constructor(cells: Cells, columns: LimitedColumn[], order: Int32Array) {
    this.cells = cells;
    this.order = order;
    const pins = columns[0].pinned.reduce((sum, count) => sum + count, 0);
    this.pinned = joinRows([...columns.map(({ pinned }) => pinned), Int32Array.of(pins)]);
    this.counts = this.pinned.slice();
    const starts = (this.starts = new Int32Array(cells.slots.length / cells.width + 1));
    for (let at = 0; at < order.length; at++) starts[cells.ofRow[order[at]] + 1]++;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const [places, next] = [new Int32Array(order.length), starts.slice(0, -1)];
    for (let at = 0; at < order.length; at++) places[next[cells.ofRow[order[at]]]++] = at;
    [this.places, this.next] = [places, next];
  }

  get size(): number {
    return this.counts[this.counts.length - 1];
  }

  /** The kept rows that are not pinned. */
  get rows(): Int32Array {
    const { places, starts, next, order } = this;
    const rows = new Int32Array(this.size - this.pinned[this.pinned.length - 1]);
    for (let cell = 0, filled = 0; cell < next.length; cell++)
      for (let at = starts[cell]; at < next[cell]; at++) rows[filled++] = order[places[at]];
    return rows;
  }

  /** Keeps the pinned rows and the most wanted ones, `size` in all, whatever the bounds. */
  reset(size: number): void {
    this.counts.set(this.pinned);
    this.next.set(this.starts.subarray(0, -1));
    for (let at = 0; this.size < size; at++) this.move(this.cells.ofRow[this.order[at]], 1);
  }

  /**
   * Whether the bounds, which are by slot, came to be met. With `onlyCeilings`, it insists on the
   * ceilings and the size, and meets the other bounds where it can.
   */
  meet(bounds: Bounds, onlyCeilings = false): boolean {
    const { lower, upper, ceiling } = onlyCeilings ? bounds : tightened(this.cells, bounds);
    const { counts } = this;
    const last = counts.length - 1;
    // A slice outweighs the size from the start, so that it can take or give up rows at once.
    const [under, over] = [0, 1].map(() => new Int32Array(counts.length).fill(2).fill(1, last));
    // Minimums that will not rise get a start, so that what can be met is met before they give way.
    if (onlyCeilings) under.fill(2 * this.cells.width, 0, last);
    // Ceilings outweigh them at once. One at a time, a column of ids would have too many to raise.
    for (let slot = 0; slot < last && onlyCeilings; slot++)
      if (upper[slot] === ceiling[slot]) over[slot] = 2 * this.cells.width ** 2;
    const addingCosts = (slot: number): number =>
      counts[slot] < lower[slot] ? -under[slot] : counts[slot] >= upper[slot] ? over[slot] : 0;
    const removingCosts = (slot: number): number =>
      counts[slot] > upper[slot] ? -over[slot] : counts[slot] <= lower[slot] ? under[slot] : 0;

    let effort = EFFORT.aRow * this.order.length + EFFORT.inAll;
    for (let round = 0; round < (effort > 0 ? ROUNDS.most : ROUNDS.fewest); round++) {
      // Always settling ties the same way can go round in circles.
      const salt = round < ROUNDS.byPreference ? 0 : scramble(round);
      effort -= this.sweep(1, addingCosts, salt) + this.sweep(-1, removingCosts, salt);
      let isMet = true;
      for (let slot = 0; slot <= last; slot++) {
        const isUnder = counts[slot] < lower[slot] && (!onlyCeilings || slot === last);
        const isOver = counts[slot] > (onlyCeilings ? ceiling : upper)[slot];
        // The size rises more slowly, or it would for ever let only a few rows go at a time.
        const rise = slot === last ? 1 : 2;
        if (isUnder) under[slot] += rise;
        if (isOver) over[slot] += rise;
        if (isUnder || isOver) isMet = false;
      }
      if (isMet) return true;
    }
    return false;
  }

  private move(cell: number, step: 1 | -1): void {
    const { slots, width } = this.cells;
    this.next[cell] += step;
    for (let at = cell * width; at < (cell + 1) * width; at++) this.counts[slots[at]] += step;
  }

  /**
   * Adds or removes rows for as long as that pays: those that pay most first, and of those the most
   * wanted come, or the least wanted go, unless a `salt` shuffles the cells. It gives the effort spent.
   */
  private sweep(step: 1 | -1, costOf: (slot: number) => number, salt: number): number {
    const [{ places, starts, next }, { slots, width }] = [this, this.cells];
    const priorityOf = (cell: number): number => {
      if (next[cell] === starts[step > 0 ? cell + 1 : cell]) return -Infinity;
      let cost = 0;
      for (let at = cell * width; at < (cell + 1) * width; at++) cost += costOf(slots[at]);
      if (cost >= 0) return -Infinity;
      const place = step > 0 ? -places[next[cell]] : places[next[cell] - 1];
      return -cost * places.length + (salt ? scramble(salt ^ cell) % places.length : place);
    };
    const queue = new FallingQueue(priorityOf);
    for (let cell = 0; cell < next.length; cell++)
      if (priorityOf(cell) > -Infinity) queue.offer(cell);
    let moves = 0;
    for (let cell = queue.best(); cell >= 0; cell = queue.best(), moves++) this.move(cell, step);
    return next.length + moves;
  }
}
