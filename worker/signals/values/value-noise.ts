import { sharedFloats, sharedIntegers } from '../../compute/matrix.ts';
import type { Strata } from '../../features/strata/strata.ts';
import type { Target } from '../../features/target.ts';
import type { LabelNoise } from '../label-noise.ts';
import type { ValueVerdicts } from './value-verdicts.ts';

/** `rivalShare` is the chance that the suggestion is right, if the label is wrong. */
export type Judgement = ValueVerdicts &
  Pick<LabelNoise, 'evidence' | 'wrong' | 'suspicion' | 'rivalShare' | 'caveat'>;

/** Puts a check of numbers, sets or boxes into the shape that every task shares. */
export function valueNoise(
  { labels, strata }: Target,
  { evidence, wrong, suspicion, rivalShare, caveat, ...values }: Judgement,
): LabelNoise {
  const rival = (strata as Strata).of(values.suggested);
  const [classes, weights] = [sharedIntegers(2 * labels.length), sharedFloats(2 * labels.length)];
  for (let row = 0; row < labels.length; row++) {
    [classes[2 * row], classes[2 * row + 1]] = [labels[row], rival[row]];
    [weights[2 * row], weights[2 * row + 1]] = [1 - suspicion[row], suspicion[row]];
  }
  return {
    evidence,
    wrong: evidence === 'none' ? new Float32Array(labels.length) : wrong,
    suspicion,
    rival,
    rivalShare,
    isInstanceDependent: false,
    beliefs: { width: 2, classes, weights },
    agreement: { labelled: [], predicted: [], agreeing: [] },
    values,
    ...(caveat && { caveat }),
  };
}
