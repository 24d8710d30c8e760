import { KEPT, UNTOUCHED } from '../../../protocol/dataset/edits.ts';
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import type { Edited } from '../../features/edited.ts';
import type { Pool } from '../../features/pool.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';
import { suggestedBoxes } from '../../signals/values/boxes/suggested.ts';
import { valueNoise } from '../../signals/values/value-noise.ts';
import type { Checked } from './findings.ts';

/**
 * For detection, where one doubted box flags its picture. The curator's word is taken box by box,
 * or for a picture that was kept as it is. Undefined for any other task.
 */
export function checkedByBox(
  { dataset, overlay }: Edited,
  pool: Pool,
  noise: LabelNoise,
): Checked | undefined {
  const [{ values, evidence, suspicion }, starts] = [noise, dataset.sources.boxes?.starts];
  if (!values?.anyWrong || !starts) return undefined;
  const isKept = (at: number): boolean => overlay.states[pool.sourceRows[at]] === KEPT;
  const scores = values.anyWrong.map((chance, at) => (isKept(at) ? 0 : chance));
  const [boxes, rivalShare] = [new Map(values.boxes), noise.rivalShare.slice()];
  for (const [at, faults] of boxes) {
    const states = overlay.boxes?.states.subarray(starts[pool.sourceRows[at]]);
    const open = faults.filter(({ box }) => !isKept(at) && states?.[box] === UNTOUCHED);
    boxes.set(at, open);
    scores[at] = open[0]?.score ?? 0;
    rivalShare[at] = open.reduce((all, { score, probability }) => (all * probability) / score, 1);
  }
  const suggested = suggestedBoxes(pool.target.values as LabelSets, boxes);
  const judgement = { ...values, evidence, wrong: scores, suspicion, rivalShare, suggested, boxes };
  return { pool, noise: valueNoise(pool.target, judgement), scores };
}
