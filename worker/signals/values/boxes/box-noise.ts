/** Detection's label check: the check of classes on the boxes' crops, gathered by picture. */
import type { BoxFault } from '../../../../protocol/audit/label-audit.ts';
import type { LabelSets } from '../../../../protocol/dataset/tasks.ts';
import { counted, listed } from '../../../../protocol/words.ts';
import { positions } from '../../../compute/order.ts';
import { countNames } from '../../../dataset/label-values.ts';
import type { Objects } from '../../../features/features.ts';
import { objectPool, objectRanges } from '../../../features/objects/pool.ts';
import type { Pool } from '../../../features/pool.ts';
import { labelNoise, predictabilityFor } from '../../label-noise.ts';
import { FEWEST_CLASS_ROWS } from '../../predictability.ts';
import type { Context } from '../../signal.ts';
import type { Judgement } from '../value-noise.ts';
import { chanceOfSpoilt, toleratedShare } from './spoilt.ts';
import { suggestedBoxes } from './suggested.ts';

function uncheckedWarnings(pictures: Pool, { size, target }: Pool): string[] {
  const all = countNames(pictures.target.values as LabelSets).reduce((sum, own) => sum + own, 0);
  const isTiny = ({ length }: Int32Array): boolean => length > 0 && length < FEWEST_CLASS_ROWS;
  const tiny = target.classNames.filter((_, label) => isTiny(target.members[label]));
  return [
    tiny.length > 0 &&
      `${counted(tiny.length, 'class has', 'classes have')} fewer than ${FEWEST_CLASS_ROWS} boxes, too few to check: ${listed(tiny)}.`,
    all > size &&
      `${counted(all - size, 'box was', 'boxes were')} not checked, being empty, outside the picture, or around a crowd.`,
  ].filter((warning) => warning !== false);
}

/**
 * A picture's `wrong` and `suspicion` are the chance that it is spoilt: that too many of its boxes
 * have a wrong class. `anyWrong` and `boxes` tell of single boxes.
 */
export async function checkBoxes(context: Context): Promise<Judgement | null> {
  const [pictures, objects] = [context.pool, context.objects as Objects];
  const pool = objectPool(objects, pictures);
  const judgedClasses = pool.target.members.filter(({ length }) => length >= FEWEST_CLASS_ROWS);
  const noise = judgedClasses.length > 1 && (await labelNoise({ ...context, pool }));
  if (!noise) return null;

  const zeros = (): Float32Array => new Float32Array(pictures.size);
  const [wrong, suspicion, anyWrong, losses] = [zeros(), zeros(), zeros(), zeros()];
  const [rivalShare, boxes] = [zeros().fill(1), new Map<number, BoxFault[]>()];
  const [tolerated, ranges] = [toleratedShare(noise.wrong), objectRanges(objects, pictures, pool)];
  const { width, weights } = noise.beliefs;
  for (const at of positions(pictures.size)) {
    const [start, end] = [ranges[at], ranges[at + 1]];
    wrong[at] = chanceOfSpoilt(noise.wrong.subarray(start, end), tolerated);
    suspicion[at] = chanceOfSpoilt(noise.suspicion.subarray(start, end), tolerated);
    const faults: BoxFault[] = [];
    for (let row = start; row < end; row++) {
      const [score, suggested] = [noise.wrong[row], noise.rival[row]];
      anyWrong[at] = Math.max(anyWrong[at], score);
      losses[at] += (1 - weights[row * width]) / (end - start);
      if (score <= 0.5) continue;
      const box = pool.sourceRows[row] - objects.boxes.starts[pictures.sourceRows[at]];
      faults.push({ box, suggested, score, probability: score * noise.rivalShare[row] });
      rivalShare[at] *= noise.rivalShare[row];
    }
    faults.sort((a, b) => b.score - a.score);
    if (faults.length > 0) boxes.set(at, faults);
  }
  return {
    evidence: noise.evidence,
    ...{ wrong, suspicion, rivalShare, anyWrong, losses, boxes },
    suggested: suggestedBoxes(pictures.target.values as LabelSets, boxes),
    predictability: predictabilityFor(pool, noise, noise.wrong),
    warnings: uncheckedWarnings(pictures, pool),
  };
}
