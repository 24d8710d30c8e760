/** Holds a method's choice to the pins, the limits and a budget in tokens or boxes. */
import { joinRows } from '../../compute/order.ts';
import type { Context } from '../../signals/signal.ts';
import type { Proposal } from '../method.ts';
import type { PoolPins } from '../pins.ts';
import { candidatesOf, type Candidates } from './candidates.ts';
import { rowsWithinCost, type CostBudget } from './cost-budget.ts';
import { Limiter } from './limiter.ts';
import type { Limits } from './limits.ts';
import { sampleAroundPins } from './sampled-pins.ts';

/** A method is asked again, at the size that fitted, until that is within this share of the last. */
const SIZE_TOLERANCE = 0.01;
const MOST_ASKINGS = 4;

export interface Constraints {
  /** In rows. It is null for the method's own size, and a first guess under a budget in tokens or boxes. */
  size: number | null;
  cost?: CostBudget;
  pins: PoolPins;
  limits?: Limits;
  /** Whether the curator has set the class budgets. */
  hasFixedShares: boolean;
}

export interface Constrained {
  proposal: Proposal;
  /** The rows that are kept, with the pinned ones. */
  rows: Int32Array;
  /** How they came about. Undefined where nothing constrains the method, or the pins are `sampled`. */
  stages?: {
    candidates: Candidates;
    /** So many of the candidates would be kept, were there no limits. */
    unlimited: number;
  };
}

type Propose = (budget: number | null) => Proposal | Promise<Proposal>;

/** The method is asked for the whole budget, so that all it decides by the budget fits the result. */
async function constrainAt(
  context: Context,
  { size, cost, pins, limits, hasFixedShares }: Constraints,
  propose: Propose,
): Promise<Constrained> {
  if (pins.sampled && size !== null && !cost && !limits && pins.free < context.pool.size)
    return sampleAroundPins(pins, size, propose);
  const proposal = await propose(size);
  if (!cost && !limits && pins.free === context.pool.size) return { proposal, rows: proposal.rows };
  const preference = await proposal.preference(limits !== undefined);
  const choice = { ...preference, rows: proposal.rows, size, hasFixedShares };
  const preferred = await candidatesOf(context, choice, pins);
  const candidates = cost?.ordered?.(preferred, pins.in) ?? preferred;
  const limiter = limits && new Limiter(limits, candidates.order());

  let [rows, unlimited] = [candidates.picks, candidates.picks.length];
  if (cost) ({ rows, leading: unlimited } = rowsWithinCost(cost, candidates, limiter));
  else if (limiter)
    rows = size === null ? limiter.resized(pins.in.length + unlimited) : limiter.exactly(size);
  return { proposal, rows: joinRows([rows, pins.in]), stages: { candidates, unlimited } };
}

export async function constrain(
  context: Context,
  constraints: Constraints,
  propose: Propose,
): Promise<Constrained> {
  for (let asked = 1, { size } = constraints; ; asked++) {
    const result = await constrainAt(context, { ...constraints, size }, propose);
    if (!constraints.cost || size === null || asked === MOST_ASKINGS) return result;
    // The rows that only fill the last of the budget are not the method's choice.
    const fitted = Math.max(1, constraints.pins.in.length + (result.stages?.unlimited ?? 0));
    if (Math.abs(fitted - size) <= SIZE_TOLERANCE * size) return result;
    size = fitted;
  }
}
