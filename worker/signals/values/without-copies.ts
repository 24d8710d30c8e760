/**
 * A row's copies in the other folds give its label away. Where many rows have copies, errors would
 * seem to be tiny as a rule, and the ordinary errors of the other rows would be taken for wrong labels.
 */
import type { TagFault, TaskPredictability } from '../../../protocol/audit/label-audit.ts';
import { spellLabel, type LabelValues } from '../../../protocol/dataset/tasks.ts';
import { firstIdentical } from '../../compute/identical.ts';
import { countAtMost, positions, rowsWhere, valuesAt } from '../../compute/order.ts';
import { countNames, labelValuesAt } from '../../dataset/label-values.ts';
import { narrowed } from '../../features/pool.ts';
import type { Context } from '../signal.ts';
import { workingFeatures } from '../working-features.ts';
import type { Judgement } from './value-noise.ts';

/** Fewer copies than this share of the rows do no harm. */
const HARMFUL_SHARE = 0.05;
/** With fewer different rows, as in a table of a few categories, repeats are the evidence. */
const FEWEST_DIFFERENT = 200;

/** For each row, the first with its features if all of those have its label too, or else itself. */
async function originalsOf(context: Context): Promise<Int32Array> {
  const { compute, job, pool } = context;
  const values = pool.target.values as LabelValues;
  const firsts = await compute.run(firstIdentical, await workingFeatures(context), job);
  const isMixed = new Uint8Array(pool.size);
  firsts.forEach((first, row) => {
    if (first !== row && spellLabel(values, first) !== spellLabel(values, row)) isMixed[first] = 1;
  });
  return firsts.map((first, row) => (isMixed[first] ? row : first));
}

function recounted(
  found: TaskPredictability,
  values: LabelValues,
  faults: TagFault[],
): TaskPredictability {
  if (found.task !== 'multi-label' || values.task === 'regression') return found;
  const counts = countNames(values);
  const [missing, spurious] = [counts.map(() => 0), counts.map(() => 0)];
  for (const { label, fault } of faults) (fault === 'missing' ? missing : spurious)[label]++;
  const tags = found.tags.map((tag) => ({
    ...tag,
    rows: counts[tag.label],
    missing: missing[tag.label],
    spurious: spurious[tag.label],
  }));
  return { ...found, tags };
}

/** Row i gets the verdict on row `places[i]`. `values` are the labels of all the rows. */
function spread(found: Judgement, places: Int32Array, values: LabelValues): Judgement {
  const { plausible, tags, predictability } = found;
  const numbersAt = (own: Float64Array): Float64Array =>
    Float64Array.from(places, (place) => own[place]);
  const faults: Record<number, TagFault[]> = {};
  places.forEach((place, row) => tags?.[place] && (faults[row] = tags[place]));
  return {
    ...found,
    wrong: valuesAt(found.wrong, places),
    suspicion: valuesAt(found.suspicion, places),
    rivalShare: valuesAt(found.rivalShare, places),
    losses: valuesAt(found.losses, places),
    suggested: labelValuesAt(found.suggested, places),
    ...(plausible && {
      plausible: { low: numbersAt(plausible.low), high: numbersAt(plausible.high) },
    }),
    ...(tags && { tags: faults }),
    predictability: recounted(predictability, values, Object.values(faults).flat()),
  };
}

/** Runs the check on one row of each set of copies, and gives the others its verdict. */
export async function withoutCopies(
  context: Context,
  check: (context: Context) => Promise<Judgement | null>,
): Promise<Judgement | null> {
  const [{ pool }, originals] = [context, await originalsOf(context)];
  const rows = rowsWhere(positions(pool.size), (row) => originals[row] === row);
  if (rows.length > (1 - HARMFUL_SHARE) * pool.size || rows.length < FEWEST_DIFFERENT)
    return check(context);
  const found = await check({ ...context, pool: narrowed(pool, rows) });
  const places = originals.map((original) => countAtMost(rows, original) - 1);
  return found && spread(found, places, pool.target.values as LabelValues);
}
