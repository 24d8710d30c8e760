import { joinRows, positions, rowsWhere } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { scaledBy } from '../../models/scaled-by.ts';
import { noiseWithout, withBeliefs } from '../../signals/label-beliefs.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';
import type { Context } from '../../signals/signal.ts';
import { workingExamples, workingFeatures } from '../../signals/working-features.ts';
import { sizesOf } from '../quotas.ts';
import { coveringOrders } from './cover.ts';
import { measureGains, type Gains } from './gains.ts';
import { splitOff, underObjective } from './hold-out.ts';
import { sift, trustedOf, type Sifted } from './sift.ts';
import { orderByEachStrategy, orderPlainly, strategies } from './strategies.ts';
import type { Ordering, Orderings, PlainOrderings } from './strategies.ts';
import { runTrials, type Trials } from './trials.ts';

/** Below this share, the held-out rows are too few to be worth ordering everything again for. */
const NEGLIGIBLE_SHARE = 0.1;
/**
 * People's errors recur in the hold-out, so a subset that keeps them scores too well by about this
 * much. Typical rows, which are the cleanest, are allowed that.
 */
const SHARED_ERRORS_GAIN = 0.02;

/** For labels that could be checked. */
export interface TestedPlan {
  kind: 'tested';
  orderings: Orderings;
  trials: Trials;
  gains: Gains;
  evidence: LabelNoise['evidence'];
  /** The curator's own model judged the labels, and cannot be kept from seeing the held-out ones. */
  isOwnModel: boolean;
}

/** For rows with no labels, or with labels that could not be checked. */
export interface CoveringPlan {
  kind: 'covering';
  ordering: Ordering;
}

export async function coveringPlan(context: Context): Promise<CoveringPlan> {
  const { pool, seed } = context;
  const shuffled = new Random(seedFor(seed, 'auto', 'cover')).shuffle(positions(pool.size));
  const groups = await coveringOrders(
    context,
    await workingFeatures(context),
    strataOf(pool.target, shuffled),
  );
  return { kind: 'covering', ordering: { groups, trusted: sizesOf(groups) } };
}

/** Puts the held-out rows back: the trusted after the other trusted rows, the doubted as sifted. */
function rejoined(orderings: Orderings, held: Sifted, all: Sifted): Orderings {
  const [heldTrusted, trustedSizes] = [trustedOf(held), sizesOf(trustedOf(all))];
  const entries = strategies.map((strategy) => {
    const { groups, trusted } = orderings[strategy];
    const doubted = strategy === 'random' ? held.doubted : all.doubted;
    const whole = groups.map((rows, label) =>
      joinRows([rows.subarray(0, trusted[label]), heldTrusted[label], doubted[label]]),
    );
    const sizes =
      strategy === 'random'
        ? { trusted: sizesOf(whole) }
        : { trusted: trustedSizes, trueSizes: all.trueSizes, eligible: all.eligible };
    return [strategy, { groups: whole, ...sizes }];
  });
  return Object.fromEntries(entries) as Orderings;
}

export async function testedPlan(
  context: Context,
  found: LabelNoise,
  isOwnModel = false,
): Promise<TestedPlan> {
  const {
    size,
    target: { members },
  } = context.pool;
  const isTrusted = (row: number): boolean => found.wrong[row] <= 0.5;
  const examples = scaledBy(await workingExamples(context), isTrusted);
  const random = new Random(seedFor(context.seed, 'auto', 'sift'));

  const parts = splitOff(context.pool, random);
  const holdOut = underObjective(parts.holdOut, examples, isTrusted);
  const taught = rowsWhere(joinRows(parts.rest), isTrusted);
  const noise = await withBeliefs(context, examples, found, taught);
  // Rows picked by networks that had learnt the held-out labels would score too well on them.
  const blind = !isOwnModel && (await noiseWithout(context, examples, holdOut.rows));
  const rest = sift(parts.rest, blind || noise, random);
  const [all, held] = [members, parts.held].map((own) => sift(own, noise, random));
  const sets = !blind && holdOut.rows.length < NEGLIGIBLE_SHARE * size ? [rest] : [rest, all];
  const plain: PlainOrderings[] = [];
  for (const set of sets) plain.push(await orderPlainly(context, examples, set));
  const ordered = orderByEachStrategy(context, examples, sets, plain);
  const entrants = { plain: plain[0], all: ordered.then(([first]) => first) };
  const headStart =
    noise.isInstanceDependent && noise.evidence === 'strong' ? SHARED_ERRORS_GAIN : 0;
  const trials = { ...(await runTrials(context, examples, entrants, holdOut)), headStart };
  const [tried, whole] = await ordered;
  const gains = await measureGains(context, examples, tried, trials, holdOut);
  const orderings = whole ?? rejoined(tried, held, all);
  return { kind: 'tested', orderings, trials, gains, evidence: noise.evidence, isOwnModel };
}
