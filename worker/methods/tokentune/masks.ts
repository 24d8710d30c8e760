import { DISTILLED, IGNORED, TRAINED } from '../../../protocol/methods/tokens.ts';
import { Random } from '../../compute/random.ts';
import type { TokenSignals } from '../../signals/tokens/token-signals.ts';
import { responseTokens, type TokenScore } from '../language/row-tokens.ts';

/** Beyond about this many kept tokens, a sample of the kept rows stands for them. */
const MOST_SURVEYED = 2 ** 18;

export interface TokenEvidence {
  signals: TokenSignals;
  refLogprob: Float32Array;
  isTopGain: Uint8Array;
  gain: TokenScore;
  uncertainty: TokenScore | undefined;
}

export interface Thresholds {
  /** Null: each row's top share. */
  gainAbove: number | null;
  /** Null: the median of the kept tokens that are not trained on. */
  uncertaintyAbove: number | null;
}

export interface Masks {
  /** The response tokens of the kept rows, or of a sample of very many. */
  surveyed: number[];
  isSample: boolean;
  uncertaintyAbove: number;
  labelOf(token: number): number;
  /** For any source row, over all its tokens. */
  maskOf(row: number): Uint8Array;
}

/** Of the finite values. Where there are none, it is a threshold that nothing exceeds. */
export function median(values: number[]): number {
  const sorted = new Float64Array(values.filter(Number.isFinite)).sort();
  return sorted.length > 0
    ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
    : Infinity;
}

/** Signals are float32, in which 0.6 is a little more than the 0.6 that was typed. */
function exceeds(value: number, threshold: number): boolean {
  return Math.fround(value) > Math.fround(threshold);
}

/** Trains on the tokens with much to learn, and distils those of the rest that have several answers. */
export function masksOf(evidence: TokenEvidence, kept: Int32Array, given: Thresholds): Masks {
  const { signals, refLogprob, isTopGain, gain, uncertainty } = evidence;
  const total = kept.reduce((sum, row) => sum + signals.lengths[row], 0);
  const sample = new Random(0).sample(
    kept,
    Math.ceil((kept.length * MOST_SURVEYED) / (total || 1)),
  );
  const surveyed = [...sample].flatMap((row) => responseTokens(signals, refLogprob, row));

  const isTrained = (token: number): boolean =>
    given.gainAbove === null ? isTopGain[token] === 1 : exceeds(gain.at(token), given.gainAbove);
  const uncertaintyAt = uncertainty?.at ?? ((): number => NaN);
  const uncertaintyAbove =
    given.uncertaintyAbove ??
    median(surveyed.filter((token) => !isTrained(token)).map(uncertaintyAt));
  const labelOf = (token: number): number => {
    if (isTrained(token)) return TRAINED;
    return exceeds(uncertaintyAt(token), uncertaintyAbove) ? DISTILLED : IGNORED;
  };

  function maskOf(row: number): Uint8Array {
    const mask = new Uint8Array(signals.lengths[row]).fill(IGNORED);
    for (const token of responseTokens(signals, refLogprob, row))
      mask[token - signals.starts[row]] = labelOf(token);
    return mask;
  }
  return { surveyed, isSample: sample.length < kept.length, uncertaintyAbove, labelOf, maskOf };
}
