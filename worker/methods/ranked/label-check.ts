/** The rows that a ranking by difficulty passes over, since wrong labels look hardest of all. */
import { counted } from '../../../protocol/words.ts';
import { joinRows, positions, rowsWhere, sortedBy } from '../../compute/order.ts';
import { isLabelled, type Pool } from '../../features/pool.ts';
import { unlessVouchedFor, type LabelNoise } from '../../signals/label-noise.ts';
import { FEWEST_CLASS_ROWS } from '../../signals/predictability.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import type { Context } from '../../signals/signal.ts';
import { evidenceWords, unjudgedWarnings } from '../../signals/weak-evidence.ts';
import { explainDoubts } from '../auto/explain.ts';
import { forWholePool } from '../auto/own-verdicts.ts';
import { byBudget } from '../hardness.ts';
import { maskOfRows } from '../preference.ts';
import { wrongLabelReason, type ReasonOf } from '../reasons.ts';

/**
 * The share of the contradicted rows that keep their place, by the share of trusted rows that is
 * kept. A large subset gains from them; a small one would hold little else.
 */
const ADMITTED: [number, number][] = [
  [0.1, 0],
  [0.6, 1],
];

/** Each list has its most believable row first. */
export interface LabelCheck {
  /** The labels that Review lists. */
  doubted: Int32Array;
  /** The other rows for which another class is predicted: the errors that were missed lie here. */
  contradicted: Int32Array;
  /** By row, the class that it looks like in place of its label. */
  rival: Int32Array;
  /** Where a label is not one class. No other class is then predicted, so none is contradicted. */
  values?: LabelNoise['values'];
  /** It could not tell a wrong label from a hard row, so none is doubted. */
  abstained: boolean;
  warnings: string[];
}

/** A row's first slot is its label's, and its second that of the strongest other class. */
function isContradicted({ width, weights }: LabelNoise['beliefs'], row: number): boolean {
  return weights[row * width + 1] > weights[row * width];
}

/** The verdicts of Review and Auto. Undefined where there are no labels to check. */
export async function checkLabels(context: Context): Promise<LabelCheck | undefined> {
  const { pool, rowStates } = context;
  if (!isLabelled(pool)) return undefined;
  const { pool: judged, noise: found, warnings } = await signalOf(context, 'labelNoise');
  const { name, remedy } = evidenceWords(context);
  const none = new Int32Array();
  if (!found) {
    const cause = `The labels could not be checked, since the rows are too few or the ${name} do not predict them. Any wrong labels rank hardest.`;
    const empty = { doubted: none, contradicted: none, rival: none };
    return { ...empty, abstained: true, warnings: [...warnings, cause] };
  }

  const { wrong, beliefs, rival, values, evidence, caveat } = forWholePool(
    pool,
    judged,
    found,
  ).noise;
  const { labels, members } = pool.target;
  const disbelief = wrong.map((_, row) => 1 - beliefs.weights[row * beliefs.width]);
  const [chance, open] = [wrong, disbelief].map((own) => unlessVouchedFor(own, pool, rowStates));
  const where = (isIn: (row: number) => boolean): Int32Array =>
    rowsWhere(positions(pool.size), isIn);
  const isJudged = (row: number): boolean =>
    !values && open[row] > 0 && members[labels[row]].length >= FEWEST_CLASS_ROWS;
  const poorly = `The ${name} predict the labels ${evidence === 'none' ? 'poorly' : 'only weakly'}, so wrong labels may still be kept. ${remedy}`;
  return {
    doubted: sortedBy(
      where((row) => chance[row] > 0.5),
      chance,
    ),
    contradicted: sortedBy(
      where((row) => chance[row] <= 0.5 && isJudged(row) && isContradicted(beliefs, row)),
      disbelief,
    ),
    rival: rival.map((own, row) =>
      chance[row] > 0.5 ? own : beliefs.classes[row * beliefs.width + 1],
    ),
    values,
    abstained: evidence === 'none',
    warnings: [
      ...warnings,
      ...unjudgedWarnings(context, judged),
      ...(values?.warnings ?? []),
      ...(evidence === 'strong' ? [] : [caveat ?? poorly]),
    ],
  };
}

export interface PassedOver {
  /** The same rows, with those that are passed over at the end. */
  ranking: Int32Array;
  isDoubted(row: number): boolean;
  reasonOf: ReasonOf;
  /** `isOwn`: no pin or limit changed the method's rows. */
  explain(kept: Int32Array, isOwn: boolean): string;
}

/** Moves the doubted rows to the end and, before them, the contradicted ones that `budget` has no room for. */
export function passOver(
  pool: Pool,
  ranking: Int32Array,
  check: LabelCheck,
  budget: number,
): PassedOver {
  const [{ size, target }, { doubted, contradicted, rival, abstained }] = [pool, check];
  // Where the check abstained, all the wrong labels are among the contradicted rows.
  const admitted = abstained ? 0 : byBudget(budget / Math.max(1, size - doubted.length), ADMITTED);
  const heldBack = contradicted.subarray(Math.round(admitted * contradicted.length));
  const [isDoubted, isHeldBack] = [doubted, heldBack].map((rows) => maskOfRows(rows, size));
  const others = rowsWhere(ranking, (row) => !isDoubted[row] && !isHeldBack[row]);
  return {
    ranking: joinRows([others, heldBack, doubted]),
    isDoubted: (row) => isDoubted[row] === 1,
    reasonOf(row) {
      if (isDoubted[row]) return wrongLabelReason(pool, check, row);
      if (!isHeldBack[row]) return undefined;
      return `passed over: the label check predicts ${target.classNames[rival[row]]}`;
    },
    explain(kept, isOwn) {
      const [keptDoubted, keptHeld] = [isDoubted, isHeldBack].map((mask) =>
        kept.reduce((count, row) => count + mask[row], 0),
      );
      const errors = abstained
        ? 'The label check abstained, so no label is called wrong.'
        : explainDoubts(pool.target, doubted.length, keptDoubted, isOwn);
      const left = heldBack.length - keptHeld;
      if (left === 0) return errors;
      return `${errors} ${abstained ? 'The ranking still' : 'This budget'} passes over ${counted(left, doubted.length > 0 ? 'more row' : 'row')} for which the check predicts another class, since the errors that it misses lie there.`;
    },
  };
}
