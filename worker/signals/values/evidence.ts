import { counted } from '../../../protocol/words.ts';
import type { LabelNoise } from '../label-noise.ts';
import { doubted } from '../undertrained.ts';

const POWER = { strong: 0.4, weak: 0.05 };
/** So many more rows are suspected than flagged that the share of wrong labels is in doubt. */
const UNSETTLED = { times: 2, share: 0.03 };

/** `power` is the share of swapped labels that the check would flag, were a tenth of them swapped. */
export function evidenceOf(
  power: number,
  { wrong, suspicion }: Pick<LabelNoise, 'wrong' | 'suspicion'>,
): Pick<LabelNoise, 'evidence' | 'caveat'> {
  const [flagged, suspected] = [doubted({ wrong }), doubted({ wrong: suspicion })];
  if (flagged > wrong.length / 2 && power < POWER.weak) return { evidence: 'none' };
  if (power < POWER.strong)
    return { evidence: power >= POWER.weak || flagged > 0 ? 'weak' : 'none' };
  if (suspected <= UNSETTLED.times * flagged + UNSETTLED.share * wrong.length)
    return { evidence: 'strong' };
  const caveat = `${counted(suspected - flagged, "row's label fits", "rows' labels fit")} the features badly without being called wrong, since the data does not show whether such rows are wrong or only hard.`;
  return { evidence: 'weak', caveat };
}
