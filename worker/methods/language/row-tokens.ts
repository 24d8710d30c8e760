import type { RowTokens } from '../../../protocol/methods/tokens.ts';
import type { TokenSignals } from '../../signals/tokens/token-signals.ts';

/** Shown for each token of signals that do not spell them. */
const UNSPELLED = '▯';

/** A score of any token, by its position in the signals' flat arrays. */
export interface TokenScore {
  name: string;
  help: string;
  at(token: number): number;
}

export function tokenLoss({ logprob }: TokenSignals): TokenScore {
  return {
    name: 'Loss',
    help: 'How much the token surprises the model: -ln of its probability.',
    at: (token) => -logprob[token],
  };
}

export function learningGain({ logprob }: TokenSignals, refLogprob: Float32Array): TokenScore {
  return {
    name: 'Learning gain',
    help: "The model's loss less the reference model's: what there is to learn from the token.",
    at: (token) => refLogprob[token] - logprob[token],
  };
}

export function referenceLoss(refLogprob: Float32Array): TokenScore {
  return {
    name: 'Reference loss',
    help: 'How much the token surprises the reference model.',
    at: (token) => -refLogprob[token],
  };
}

/** Where a source row's response tokens lie in the flat arrays, if both models scored them. */
export function responseTokens(
  { starts, lengths, target, logprob }: TokenSignals,
  refLogprob: Float32Array,
  row: number,
): number[] {
  const tokens: number[] = [];
  for (let at = starts[row], end = at + lengths[row]; at < end; at++) {
    if (target[at] && Number.isFinite(refLogprob[at] - logprob[at])) tokens.push(at);
  }
  return tokens;
}

/** A source row's tokens as text; null where the signals do not spell them. */
export function spelledTokens(signals: TokenSignals, row: number): string[] | null {
  const { tokens, spellings, starts, lengths } = signals;
  if (!tokens || !spellings) return null;
  const own = tokens.subarray(starts[row], starts[row] + lengths[row]);
  const spelled = Array.from(own, (token) => spellings[token] ?? '');
  return spelled.some((token) => token !== '') ? spelled : null;
}

/** A source row's ids in the model's own vocabulary, where the signals have those. */
export function tokenIdsOf(
  { tokenIds, starts, lengths }: TokenSignals,
  row: number,
): number[] | undefined {
  return tokenIds && Array.from(tokenIds.subarray(starts[row], starts[row] + lengths[row]));
}

/** A source row's tokens, with the scores of those in its response; null if it has none. */
export function rowTokens(
  signals: TokenSignals,
  row: number,
  scores: TokenScore[],
): Omit<RowTokens, 'mask'> | null {
  const [start, length] = [signals.starts[row], signals.lengths[row]];
  if (length === 0) return null;
  const target = Uint8Array.from(signals.target.subarray(start, start + length));
  return {
    tokens: spelledTokens(signals, row) ?? new Array<string>(length).fill(UNSPELLED),
    target,
    scores: scores.map(({ name, help, at }) => ({
      name,
      help,
      values: Float32Array.from(target, (isTarget, offset) =>
        isTarget ? at(start + offset) : NaN,
      ),
    })),
  };
}
