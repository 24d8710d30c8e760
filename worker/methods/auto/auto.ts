import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import { positions, rowsWhere, sumOf } from '../../compute/order.ts';
import { isLabelled, type Pool } from '../../features/pool.ts';
import { unlessVouchedFor, type LabelNoise } from '../../signals/label-noise.ts';
import { predictabilityOf } from '../../signals/predictability.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { explainEvidence, remedyFor } from '../../signals/weak-evidence.ts';
import { classBudgetParameters, typedQuotas, type ClassBudgets } from '../class-budgets.ts';
import { defineMethod, type Fitted, type Subset } from '../method.ts';
import { sizesOf } from '../quotas.ts';
import {
  commonMixUps,
  explainChoice,
  explainCovering,
  explainDoubts,
  explainGain,
  explainPassedOver,
  explainSize,
  gainCurves,
  troubledClasses,
} from './explain.ts';
import { coveringPlan, testedPlan, type CoveringPlan, type Plan, type TestedPlan } from './plan.ts';
import { rowsWithin, strategies, type Ordering } from './strategies.ts';
import { bestStrategy, instructiveLead, sufficientShare } from './trials.ts';

/** With no accuracy to go by, Auto proposes half of the rows, but never cuts below this many. */
const FEWEST_PROPOSED_UNTESTED = 1000;

const parameters = {
  strategy: {
    type: 'choice',
    title: 'Strategy',
    help: 'Instructive rows suit a model that trains on these features, and typical rows one that learns its own. Auto decides by its trials.',
    stage: 'select',
    default: 'auto',
    choices: ['auto', 'typical', 'mix', 'instructive'],
  },
  ...classBudgetParameters,
} as const satisfies Declarations;

function fillClasses(
  pool: Pool,
  ordering: Ordering,
  budget: number,
  { balance, quota }: ClassBudgets,
): Int32Array {
  const typed = typedQuotas(pool, sizesOf(ordering.groups), budget, quota);
  return rowsWithin(ordering, budget, typed, balance === 'balanced');
}

function selectCovering(
  pool: Pool,
  { ordering }: CoveringPlan,
  asked: number | null,
  budgets: ClassBudgets,
): Subset {
  const budget =
    asked ?? Math.min(pool.size, Math.max(FEWEST_PROPOSED_UNTESTED, Math.ceil(pool.size / 2)));
  return {
    rows: fillClasses(pool, ordering, budget, budgets),
    explanation: explainCovering(isLabelled(pool), asked === null ? budget : undefined, pool.size),
  };
}

function selectTested(
  pool: Pool,
  { orderings, trials, gains, evidence }: TestedPlan,
  asked: number | null,
  { strategy: wanted, ...budgets }: ValuesOf<typeof parameters>,
): Subset {
  const { groups, trusted } = orderings.typical;
  const trustedRows = sumOf(trusted);
  const share = sufficientShare(trials);
  const budget = asked ?? Math.max(1, Math.ceil(share * trustedRows));
  const best = asked === null && share === 1 ? 'typical' : bestStrategy(trials, budget);
  const strategy = strategies.find((each) => each === wanted) ?? best;
  const rows = fillClasses(pool, orderings[strategy], budget, budgets);

  const isDoubted = new Uint8Array(pool.size);
  groups.forEach((group, label) =>
    group.subarray(trusted[label]).forEach((row) => (isDoubted[row] = 1)),
  );
  const doubtedKept = rows.reduce((count, row) => count + isDoubted[row], 0);
  const sentences =
    evidence === 'none' ? [] : [explainDoubts(pool.size - trustedRows, doubtedKept)];
  if (asked === null && (strategy === best || share === 1))
    sentences.push(explainSize(share, budget));
  if (budget < trustedRows || strategy === 'random') {
    sentences.push(explainChoice(strategy));
    // What was measured is Auto's own choice, with proportional class budgets.
    if (strategy === best && budgets.balance === 'proportional' && budgets.quota.length === 0)
      sentences.push(explainGain(gains, budget));
    const lead = wanted === 'auto' && best === 'typical' && instructiveLead(trials, budget);
    if (lead) sentences.push(explainPassedOver(lead));
  }
  return {
    rows,
    explanation: sentences.join(' ') || 'The budget takes in every row.',
    diagnostics: strategy === best ? gainCurves(gains, budget) : [],
  };
}

function scoresOf({ wrong, evidence, beliefs: { width, weights } }: LabelNoise): ScoreColumn[] {
  const chance = {
    name: 'Chance that the label is wrong',
    help: 'From networks that never saw the row, and from how often its classes are mixed up.',
    values: wrong,
  };
  const difficulty = {
    name: 'Difficulty',
    help: 'One minus the probability that a network that never saw the row gives its label.',
    values: wrong.map((_, row) => 1 - weights[row * width]),
  };
  return evidence === 'none' ? [difficulty] : [chance, difficulty];
}

async function fitTested(context: Context, found: LabelNoise): Promise<Fitted<Plan>> {
  const { pool, rowStates, dataset } = context;
  const [wrong, suspicion] = [found.wrong, found.suspicion].map((own) =>
    unlessVouchedFor(own, pool, rowStates),
  );
  const noise = { ...found, wrong, suspicion };
  const overruled = rowsWhere(
    positions(pool.size),
    (row) => suspicion[row] === 0 && Math.max(found.wrong[row], found.suspicion[row]) > 0.5,
  );
  const plan = await remember(
    context,
    { name: 'auto 7', uses: ['labels', 'seed'], parameters: overruled.join() },
    () => testedPlan(context, noise),
  );
  const { evidence, agreement } = noise;
  const predictability = predictabilityOf(pool, agreement, evidence === 'none' ? undefined : wrong);
  const caveat = explainEvidence(evidence, predictability);
  return {
    model: plan,
    scores: scoresOf(noise),
    diagnostics: [...commonMixUps(pool, noise), ...troubledClasses(pool, predictability)],
    warnings: caveat ? [`${caveat} ${remedyFor(dataset)}`] : [],
  };
}

export const auto = defineMethod({
  id: 'auto',
  title: 'Auto',
  kind: 'subset',
  summary: 'Start here: leaves out likely label errors, then keeps what trains best on your data.',
  citation: null,
  adaptation:
    "Winnow's own method. Networks that never saw a row judge its label, as in the audit. The rows that pass are ordered in each class in four ways: typical, instructive, a mix of those, and random. Training on some rows and testing on others then picks the best for the budget. Without labels it keeps typical rows.",
  caution:
    'It judges rows by a small network on the features, which may not rank them as your own model would.',
  needs: ['features'],
  prefersLabels: true,
  signals: ['labelNoise'],
  choosesSize: true,
  parameters,

  async fit(context): Promise<Fitted<Plan>> {
    const noise = isLabelled(context.pool) ? (await signalOf(context, 'labelNoise')).noise : null;
    if (noise) return fitTested(context, noise);
    const key: SignalKey = { name: 'auto-covering', uses: ['labels', 'seed'] };
    return { model: await remember(context, key, () => coveringPlan(context)) };
  },

  select: ({ pool }, plan, budget, budgets) =>
    plan.kind === 'tested'
      ? selectTested(pool, plan, budget, budgets)
      : selectCovering(pool, plan, budget, budgets),
});
