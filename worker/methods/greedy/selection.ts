import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Curve } from '../../../protocol/methods/diagnostics.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import { strataOf } from '../../features/target.ts';
import type { Context } from '../../signals/signal.ts';
import { classQuotas, type ClassBudgets } from '../class-budgets.ts';
import type { Fitted, Proposal } from '../method.ts';
import { ledBy } from '../preference.ts';
import { takeLeading } from '../quotas.ts';
import { inClassOf, placesIn, worded, type ReasonOf } from '../reasons.ts';
import type { Greedy } from './greedy.ts';
import type { Order } from './merge.ts';
import { greedyOrders } from './orders.ts';

const CURVE_POINTS = 150;

export interface GreedyModel<Settings> {
  greedy: Greedy<Settings>;
  strata: Int32Array[];
  orders: Order[];
  curve: Curve;
}

type LossWords = Pick<Curve, 'title' | 'yLabel'>;

/** The classes' losses, averaged by their sizes, when each keeps the same share of its rows. */
function lossCurve(strata: Int32Array[], orders: Order[], { title, yLabel }: LossWords): Curve {
  const filled = [...strata.keys()].filter((at) => strata[at].length > 0);
  const size = strata.reduce((sum, rows) => sum + rows.length, 0);
  const reach = filled.reduce(
    (least, at) => Math.min(least, orders[at].rows.length / strata[at].length),
    1,
  );
  // The points crowd towards small budgets, where the loss changes fastest.
  const counts = Array.from({ length: CURVE_POINTS }, (_, at) =>
    Math.max(filled.length, Math.round(size * reach * (at / (CURVE_POINTS - 1)) ** 2)),
  );
  const x = [...new Set(counts)];
  const y = x.map((count) =>
    filled.reduce((sum, at) => {
      const [{ losses }, share] = [orders[at], strata[at].length / size];
      const kept = Math.min(losses.length, Math.max(1, Math.round(count * share)));
      return sum + share * losses[kept - 1];
    }, 0),
  );
  return { type: 'curve', title, xLabel: 'Rows kept', yLabel, series: [{ name: yLabel, x, y }] };
}

function pickOrder(pool: Pool, strata: Int32Array[], orders: Order[]): ScoreColumn {
  const values = new Float32Array(pool.size).fill(NaN);
  orders.forEach(({ rows }, at) =>
    rows.forEach((row, pick) => (values[row] = (100 * (pick + 1)) / strata[at].length)),
  );
  const help = worded(
    pool,
    'The smallest budget, in percent of its class, at which the row is kept.',
  );
  return { name: 'Kept from (%)', help, values };
}

export function regionWarnings(pool: Pool, orders: Order[], mostRows: number): string[] {
  if (orders.every(({ regions }) => regions.length <= 1)) return [];
  return [
    `The result is approximate: over ${formatCount(mostRows)} rows in a ${worded(pool, 'class')}, or without a label, are cut into regions of similar rows, and each is covered on its own.`,
  ];
}

export async function fitGreedy<Settings>(
  context: Context,
  greedy: Greedy<Settings>,
  { title, yLabel }: LossWords,
): Promise<Fitted<GreedyModel<Settings>>> {
  const words = { title: worded(context.pool, title), yLabel: worded(context.pool, yLabel) };
  const strata = strataOf(context.pool.target);
  const orders = await greedyOrders(context, greedy, 'leading');
  return {
    model: { greedy, strata, orders, curve: lossCurve(strata, orders, words) },
    scores: [pickOrder(context.pool, strata, orders)],
    warnings: regionWarnings(context.pool, orders, greedy.mostRows),
  };
}

/** `picks` are in the order that they were made, for each of the pool's `strataOf`. */
function pickReasons(pool: Pool, picks: Int32Array[]): ReasonOf {
  const placeOf = placesIn(pool, picks);
  return (row) => {
    const { rank } = placeOf(row);
    const turn = rank < 0 ? 'a late pick' : `pick ${formatCount(rank + 1)}`;
    return `beyond the budget: it would be ${turn}${inClassOf(pool, row)}`;
  };
}

export async function selectGreedy<Settings>(
  context: Context,
  { greedy, strata, orders: leading, curve }: GreedyModel<Settings>,
  budget: number,
  budgets: ClassBudgets,
): Promise<Proposal> {
  const quotas = classQuotas(context.pool, strata, budget, budgets);
  const suffices = quotas.every((quota, at) => quota <= leading[at].rows.length);
  const orders = suffices ? leading : await greedyOrders(context, greedy, 'whole');
  const shown = suffices ? curve : lossCurve(strata, orders, curve);
  const { pool } = context;
  const picks = orders.map(({ rows }) => rows);
  return {
    rows: takeLeading(picks, quotas),
    async preference(inFull) {
      const isWhole = picks.every(({ length }, at) => length === strata[at].length);
      const known = inFull && !isWhole ? await greedyOrders(context, greedy, 'whole') : orders;
      const leaders = known.map(({ rows }) => rows);
      return { rankings: ledBy(leaders, strata, pool.size), covers: true };
    },
    describe: (kept) => ({
      diagnostics: [{ ...shown, marks: [{ x: kept.length, label: 'Budget' }] }],
      reasonOf: pickReasons(pool, picks),
    }),
  };
}
