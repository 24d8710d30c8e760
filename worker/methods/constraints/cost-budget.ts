/** Keeps as many rows of an order as a number of tokens or boxes allows. */
import { InputError } from '../../../protocol/errors.ts';
import { countedIn, type Cost } from '../../../protocol/methods/budget.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { joinRows } from '../../compute/order.ts';
import type { Context } from '../../signals/signal.ts';
import { BARRED, FREE, type PoolPins } from '../pins.ts';
import { maskOfRows } from '../preference.ts';
import { UnmetLimit } from './bounds.ts';
import type { Candidates } from './candidates.ts';
import { costsIn, type Costs } from './costs.ts';
import type { Limiter } from './limiter.ts';

/** So little is not worth filling with rows that are wanted only for being cheap. */
const NEGLIGIBLE_SHARE = 0.001;

export interface CostBudget extends Cost, Costs {
  /** What the pinned rows leave. */
  room: number;
  /** The pins, with every row barred that costs more than the room. */
  pins: PoolPins;
  /** How many rows of average cost would fit, with the pinned ones. */
  likelySize: number;
}

export function costOfRows(counts: Int32Array, rows: Int32Array): number {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) sum += counts[rows[at]];
  return sum;
}

/** Refuses a budget that no selection can meet. */
export async function costBudgetOf(
  context: Context,
  { unit, most }: Cost,
  tokenizer: string | undefined,
  pins: PoolPins,
): Promise<CostBudget> {
  const costs = await costsIn[unit](context, tokenizer);
  const [{ pool }, { counts }] = [context, costs];
  const [held, states] = [costOfRows(counts, pins.in), pins.states.slice()];
  const room = most - held;
  let [all, fitting, free, least] = [held, 0, 0, Infinity];
  for (let row = 0; row < pool.size; row++) {
    if (states[row] !== FREE) continue;
    all += counts[row];
    if (counts[row] > 0) least = Math.min(least, counts[row]);
    if (counts[row] > room) states[row] = BARRED;
    else [fitting, free] = [fitting + counts[row], free + 1];
  }

  const refusal = (cause: string): InputError =>
    new InputError(`The budget is ${countedIn(unit, most)}, but ${cause}${costs.doubt}.`);
  if (room < 0)
    throw refusal(`the ${counted(pins.in.length, 'row')} pinned in hold ${formatCount(held)}`);
  if (most > all) throw refusal(`the rows that this method can use hold only ${formatCount(all)}`);
  if (pins.in.length === 0 && most < least)
    throw refusal(`${costs.cheapest} has ${formatCount(least)}`);
  const likely = fitting > 0 ? Math.min(free, Math.round((room * free) / fitting)) : free;
  return {
    ...costs,
    unit,
    most,
    room,
    pins: { in: pins.in, states, free },
    likelySize: Math.max(1, pins.in.length + likely),
  };
}

function leadingRows({ counts, room }: CostBudget, order: Int32Array): Int32Array {
  let end = 0;
  for (let left = room; end < order.length && (left -= counts[order[end]]) >= 0;) end++;
  return order.subarray(0, end);
}

/** Bisects for the most rows that meet the limits and fit. The limiter is left at that choice. */
function limitedRows({ counts, room, unit, most, pins }: CostBudget, limiter: Limiter): Int32Array {
  let [low, high] = [Math.max(1, pins.in.length), pins.in.length + pins.free];
  let [best, failure] = [0, undefined as InputError | undefined];
  while (low <= high) {
    const size = (low + high) >> 1;
    try {
      const rows = limiter.about(size);
      const over = costOfRows(counts, rows) - room;
      if (over <= 0) {
        [best, low] = [size, size + 1];
        continue;
      }
      high = size - 1;
      failure = new InputError(
        `The budget is ${countedIn(unit, most)}, but the ${counted(rows.length + pins.in.length, 'row')} that the limits call for hold ${formatCount(most + over)}. Raise the budget, or lower a minimum.`,
      );
    } catch (error) {
      if (!(error instanceof UnmetLimit)) throw error;
      failure ??= error;
      if (error.needsMore) low = size + 1;
      else high = size - 1;
    }
  }
  if (best === 0) throw failure;
  return limiter.about(best);
}

/** The leading rows that fit, and then later ones that are cheap enough for what is left. */
export function rowsWithinCost(
  budget: CostBudget,
  candidates: Candidates,
  limiter: Limiter | undefined,
): { rows: Int32Array; leading: number } {
  const [{ counts, room, most }, order] = [budget, candidates.order()];
  const leading = limiter ? limitedRows(budget, limiter) : leadingRows(budget, order);
  const [isTaken, admits] = [maskOfRows(leading, counts.length), limiter?.admitting()];
  const added: number[] = [];
  let left = room - costOfRows(counts, leading);
  for (let at = 0; at < candidates.lastResortFrom && left > NEGLIGIBLE_SHARE * most; at++) {
    const row = order[at];
    if (isTaken[row] || counts[row] === 0 || counts[row] > left || admits?.(row) === false)
      continue;
    added.push(row);
    left -= counts[row];
  }
  return { rows: joinRows([leading, Int32Array.from(added)]), leading: leading.length };
}
