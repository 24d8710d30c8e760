/** Auto's rows at one budget, and what it says of them. */
import { sumOf } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import { taskOf } from '../../features/target.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';
import { typedQuotas, type ClassBudgets } from '../class-budgets.ts';
import type { Proposal } from '../method.ts';
import { countOutside } from '../preference.ts';
import { sizesOf } from '../quotas.ts';
import { inClassOf, rankReasons, wrongLabelReason } from '../reasons.ts';
import { withEveryLabel } from './every-label.ts';
import { explainGain, explainPassedOver, gainCurves } from './explain-gains.ts';
import {
  explainChoice,
  explainCovering,
  explainDoubts,
  explainOverruled,
  explainSize,
} from './explain.ts';
import type { CoveringPlan, TestedPlan } from './plan.ts';
import { rowsWithin, strategies, trustedGroups, type Ordering } from './strategies.ts';
import { bestStrategy, instructiveLead, sufficientShare } from './trials.ts';

/** With no accuracy to go by, Auto proposes half of the rows, but never cuts below this many. */
const FEWEST_PROPOSED_UNTESTED = 1000;
/** The gain was measured on Auto's own rows, and is not stated once more than this share differ. */
const MOST_EXCHANGED = 0.02;

const rankedBy = {
  typical: 'how much it adds to the typical rows',
  instructive: 'how instructive it is',
  mix: 'how typical or instructive it is',
};

function fillClasses(
  pool: Pool,
  ordering: Ordering,
  budget: number,
  { balance, quota }: ClassBudgets,
): Int32Array {
  const typed = typedQuotas(pool, sizesOf(ordering.groups), budget, quota);
  const rows = rowsWithin(ordering, budget, typed, balance === 'balanced');
  return quota.length > 0 ? rows : withEveryLabel(pool.target, ordering, rows);
}

export function proposeCovering(
  pool: Pool,
  { ordering }: CoveringPlan,
  asked: number | null,
  budgets: ClassBudgets,
): Proposal {
  const budget =
    asked ?? Math.min(pool.size, Math.max(FEWEST_PROPOSED_UNTESTED, Math.ceil(pool.size / 2)));
  return {
    rows: fillClasses(pool, ordering, budget, budgets),
    preference: () => ({ rankings: ordering.groups, covers: true }),
    describe: (kept) => ({
      explanation: explainCovering(pool, asked === null ? budget : undefined, kept.length),
      reasonOf: rankReasons(pool, ordering.groups, rankedBy.typical),
    }),
  };
}

export function proposeTested(
  pool: Pool,
  {
    orderings,
    trials,
    gains,
    evidence,
    isOwnModel,
    ...verdicts
  }: TestedPlan & Pick<LabelNoise, 'rival' | 'values'>,
  asked: number | null,
  { strategy: wanted, ...budgets }: ClassBudgets & { strategy: string },
): Proposal {
  const { groups, trusted } = orderings.typical;
  const trustedRows = sumOf(trusted);
  const share = sufficientShare(trials);
  const budget = asked ?? Math.max(1, Math.ceil(share * trustedRows));
  const best = asked === null && share === 1 ? 'typical' : bestStrategy(trials, budget);
  const strategy = strategies.find((each) => each === wanted) ?? best;
  const ordering = orderings[strategy];
  const rows = fillClasses(pool, ordering, budget, budgets);

  const isDoubted = new Uint8Array(pool.size);
  groups.forEach((group, label) =>
    group.subarray(trusted[label]).forEach((row) => (isDoubted[row] = 1)),
  );

  function explain(kept: Int32Array): string {
    const doubtedKept = kept.reduce((count, row) => count + isDoubted[row], 0);
    const sentences =
      evidence === 'none'
        ? []
        : [explainDoubts(pool.target, pool.size - trustedRows, doubtedKept, kept === rows)];
    if (asked === null && (strategy === best || share === 1))
      sentences.push(explainSize(share, budget, kept.length));
    if (budget < trustedRows || strategy === 'random') {
      sentences.push(explainChoice(pool, strategy));
      const added = countOutside(kept, rows, pool.size);
      const removed = rows.length - (kept.length - added);
      // What was measured is Auto's own choice, with proportional class budgets.
      if (strategy === best && budgets.balance === 'proportional' && budgets.quota.length === 0) {
        const isOwn = Math.max(added, removed) <= MOST_EXCHANGED * kept.length;
        sentences.push(
          isOwn
            ? explainGain(gains, kept.length, isOwnModel, taskOf(pool.target))
            : explainOverruled(added, removed),
        );
      }
      const lead = wanted === 'auto' && best === 'typical' && instructiveLead(trials, budget);
      if (lead) sentences.push(explainPassedOver(gains, lead));
    }
    return (
      sentences.join(' ') || (kept.length === pool.size ? 'The budget takes in every row.' : '')
    );
  }

  const byRank =
    strategy !== 'random' && rankReasons(pool, trustedGroups(ordering), rankedBy[strategy]);
  function reasonOf(row: number): string | undefined {
    if (!byRank) return `not drawn at random${inClassOf(pool, row)}`;
    return isDoubted[row] ? wrongLabelReason(pool, verdicts, row) : byRank(row);
  }

  return {
    rows,
    preference: () => ({
      rankings: ordering.groups,
      isLastResort: (row) => isDoubted[row] === 1,
      covers: true,
    }),
    describe: (kept) => ({
      explanation: explain(kept),
      diagnostics: strategy === best ? gainCurves(pool, gains, kept.length) : [],
      reasonOf,
    }),
  };
}
