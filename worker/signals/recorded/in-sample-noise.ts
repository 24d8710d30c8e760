/**
 * Label noise from a model that trained on the rows. Such a model ranks them well, but it leans
 * towards every label that it was shown, so the noise model finds too few wrong ones in its logits.
 * The ranking is therefore also calibrated against a check that leans less: the proxy's out-of-fold
 * one or, if the features give no evidence, the run's own second epoch.
 */
import type { LabelEvidence } from '../../../protocol/audit/label-audit.ts';
import { InputError } from '../../../protocol/errors.ts';
import { isotonic } from '../../compute/isotonic.ts';
import { positions, rowsWhere, sortedBy, valuesAt } from '../../compute/order.ts';
import { narrowed, type Pool } from '../../features/pool.ts';
import { FEWEST_ROWS, judgeLabels, labelNoise, type LabelNoise } from '../label-noise.ts';
import type { OutOfFoldLogits } from '../out-of-fold.ts';
import { beatsChance } from '../predictability.ts';
import type { Signals } from '../providers/provider.ts';
import { remember, type Context, type SignalKey } from '../signal.ts';
import { doubted, isBorneOut, isUndertrained, withoutDoubts } from '../undertrained.ts';
import { meanLogits } from './mean-logits.ts';
import { recordedRuns } from './pool-run.ts';

/** A count of doubted labels is well beyond another if it is so many times as large, and so many more. */
const WELL_BEYOND = { raised: 1.2, rows: 5 };

/**
 * Two models mostly name one class for a wrong label, and less often for a hard row. Learning a
 * label by heart does not change which other class leads.
 */
const LEAST_SAME_RIVAL = 0.55;

type Check = Pick<LabelNoise, 'wrong' | 'suspicion' | 'evidence' | 'isInstanceDependent'>;

/** Each row's mean of `chances` among the rows of its class that the logits doubt about as much. */
function calibrated(
  pool: Pool,
  { width, logits }: OutOfFoldLogits,
  chances: Float32Array,
): Float32Array {
  const doubt = chances.map((_, row) => logits[row * width + 1] - logits[row * width]);
  const fitted = new Float32Array(pool.size);
  for (const members of pool.target.members) {
    const ranked = sortedBy(members, doubt);
    isotonic(valuesAt(chances, ranked), valuesAt(doubt, ranked)).forEach(
      (chance, at) => (fitted[ranked[at]] = chance),
    );
  }
  return fitted;
}

/** Both checks understate the noise, so a row takes the more that either gives its rank. */
function combined(pool: Pool, logits: OutOfFoldLogits, own: LabelNoise, other: Check): LabelNoise {
  const more = (name: 'wrong' | 'suspicion'): Float32Array =>
    calibrated(pool, logits, other[name]).map((chance, row) => Math.max(chance, own[name][row]));
  const [wrong, suspicion] = [more('wrong'), more('suspicion')];
  const lead = doubted(own) > doubted(other) ? own : other;
  const missesMany = !isBorneOut(doubted(lead), doubted({ wrong }));
  const evidence: LabelEvidence = missesMany ? 'weak' : lead.evidence;
  return { ...own, wrong, suspicion, evidence, isInstanceDependent: lead.isInstanceDependent };
}

/**
 * The proxy's check of the context's pool, for the `rows` that `logits` are of. Null if it has no
 * evidence, or only weak evidence that the run does not bear out.
 */
async function outOfFoldCheck(
  context: Context,
  rows: Int32Array,
  { width, classes }: OutOfFoldLogits,
): Promise<Check | null> {
  const noise = await labelNoise(context);
  if (!noise || noise.evidence === 'none') return null;
  const accused = rowsWhere(positions(rows.length), (at) => noise.wrong[rows[at]] > 0.5);
  const alike = rowsWhere(accused, (at) => noise.rival[rows[at]] === classes[at * width + 1]);
  if (noise.evidence === 'weak' && alike.length < LEAST_SAME_RIVAL * accused.length) return null;
  return {
    ...noise,
    wrong: valuesAt(noise.wrong, rows),
    suspicion: valuesAt(noise.suspicion, rows),
  };
}

/** Null unless its evidence is strong, since a model that has hardly trained doubts right labels. */
async function earlyCheck(
  context: Context,
  pool: Pool,
  early: OutOfFoldLogits | undefined,
): Promise<Check | null> {
  if (!early) return null;
  const noise = await judgeLabels(context, pool, early);
  const isSound = noise.evidence === 'strong' && !(await isUndertrained(context, early, noise));
  return isSound ? noise : null;
}

/** Says where the count of wrong labels comes from, unless the recording's own was borne out. */
function allowedFor(
  name: string,
  noise: LabelNoise,
  own: LabelNoise,
  outOfFold: Check | null,
): { noise: LabelNoise; warnings: string[] } {
  const trained = `${name}: its model trained on these rows, and learns some wrong labels by heart`;
  if (outOfFold) {
    const isRaised = doubted(outOfFold) > WELL_BEYOND.raised * doubted(own) + WELL_BEYOND.rows;
    const said = `${trained}. So it ranks the rows, and Winnow's proxy, which predicts each row unseen, tells how many are wrong.`;
    return { noise, warnings: isRaised ? [said] : [] };
  }
  if (noise.evidence === 'none') return { noise, warnings: [] };
  const remedy = 'Better features or out-of-sample probabilities would tell';
  if (doubted(noise) > 0)
    return { noise, warnings: [`${trained}, so more may be wrong than are listed. ${remedy}.`] };
  const caveat = `${trained}, so it cannot show that none is wrong. ${remedy}.`;
  const wrong = new Float32Array(noise.wrong.length);
  return { noise: { ...noise, wrong, evidence: 'none', caveat }, warnings: [] };
}

/** Its pool leaves out the rows that were not recorded. */
export async function recordedLabelNoise(
  context: Context,
  path: string,
): Promise<Signals['labelNoise']['value']> {
  const { recording, runs } = await recordedRuns(context, path);
  const { name } = recording;
  if (!recording.hasPredictions) {
    throw new InputError(
      `${name}: it has only losses, which cannot tell which class a row looks like. Record logits to check the labels.`,
    );
  }
  const key: SignalKey = {
    name: 'recorded-label-noise',
    uses: ['labels', 'seed'],
    parameters: [recording.key, name],
    memoryOnly: true,
  };
  return remember(context, key, async () => {
    const { pool: whole, job } = context;
    const { rows, weighted, early } = await meanLogits(whole, runs, job, `Reading ${name}`);
    const pool = rows.length === whole.size ? whole : narrowed(whole, rows);
    if (pool.size < FEWEST_ROWS || !beatsChance(weighted, pool.target.classNames.length))
      return { pool, noise: null, warnings: recording.warnings };

    const own = await judgeLabels(context, pool, weighted);
    if (await isUndertrained(context, weighted, own))
      return { pool, noise: withoutDoubts(own, name), warnings: recording.warnings };
    const outOfFold = await outOfFoldCheck(context, rows, weighted);
    const other = outOfFold ?? (await earlyCheck(context, pool, early));
    const found = other ? combined(pool, weighted, own, other) : own;
    const { noise, warnings } = allowedFor(name, found, own, outOfFold);
    return { pool, noise, warnings: [...recording.warnings, ...warnings] };
  });
}
