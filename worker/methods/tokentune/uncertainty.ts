import { formatCount } from '../../../protocol/words.ts';
import type { TokenSignals } from '../../signals/tokens/token-signals.ts';
import type { TokenScore } from '../language/row-tokens.ts';
import { median } from './masks.ts';

/** Above this, a logit is mostly an offset that all share. Llama's and Qwen's largest are near 20. */
const MOST_EVIDENCE = 100;
const MOST_SURVEYED = 4096;

/** ψ(x) for positive x: its recurrence up to 6, and then the asymptotic series. */
function digamma(x: number): number {
  let shift = 0;
  for (; x < 6; x++) shift -= 1 / x;
  const f = 1 / (x * x);
  return shift + Math.log(x) - 0.5 / x - f * (1 / 12 - f * (1 / 120 - f * (1 / 252 - f / 240)));
}

/**
 * The expected entropy of a Dirichlet with α = max(0, logit) + 1, over the logits from `start` to
 * `end`: ψ(Σα + 1) - Σ (α / Σα) ψ(α + 1). It is high where several tokens have strong evidence.
 */
export function answerUncertainty(
  logits: ArrayLike<number>,
  start = 0,
  end = logits.length,
): number {
  let [total, weighted] = [0, 0];
  for (let at = start; at < end; at++) {
    const evidence = Math.max(0, logits[at]) + 1;
    total += evidence;
    weighted += evidence * digamma(evidence + 1);
  }
  return digamma(total + 1) - weighted / total;
}

/** The median of the largest logit, over response tokens from all through the signals. */
function usualLogit(topLogits: Float32Array, target: Uint8Array): number {
  const stride = Math.ceil(target.reduce((sum, each) => sum + each, 0) / MOST_SURVEYED);
  const largest: number[] = [];
  for (let token = 0, seen = 0; token < target.length; token++) {
    if (target[token] && seen++ % stride === 0) largest.push(topLogits[2 * token]);
  }
  return median(largest);
}

/** The entropy of a choice between two tokens whose logits are `gap` apart. */
function entropyOfTwo(gap: number): number {
  const odds = Math.exp(-Math.abs(gap));
  return odds === 0 ? 0 : Math.log1p(odds) + (Math.abs(gap) * odds) / (1 + odds);
}

function entropyScore(at: TokenScore['at']): TokenScore {
  const help = 'Of the likeliest few tokens. It stands in for answer uncertainty.';
  return { name: 'Entropy', help, at };
}

/** The best measure of uncertainty that the signals allow, and what it falls short of. */
export function uncertaintyOf({ origin, target, topLogits, topEntropy }: TokenSignals): {
  uncertainty: TokenScore | undefined;
  warnings: string[];
} {
  if (topLogits) {
    // A softmax ignores an offset to all logits, but answer uncertainty reads it as evidence.
    // GPT-2's logits are negative, which makes that constant, and Pythia's can be over 1,000.
    const usual = usualLogit(topLogits, target);
    if (Number.isFinite(usual) && (usual <= 0 || usual > MOST_EVIDENCE)) {
      const warning = `The model's largest logit is usually near ${formatCount(Math.round(usual))}, and answer uncertainty needs it between 0 and ${MOST_EVIDENCE}. The entropy of the two likeliest tokens decides which to distil in its place.`;
      const at = (token: number): number =>
        entropyOfTwo(topLogits[2 * token] - topLogits[2 * token + 1]);
      return { uncertainty: entropyScore(at), warnings: [warning] };
    }
    const uncertainty: TokenScore = {
      name: 'Answer uncertainty',
      help: 'High where the model has strong evidence for two different tokens.',
      at: (token) => answerUncertainty(topLogits, 2 * token, 2 * token + 2),
    };
    return { uncertainty, warnings: [] };
  }
  if (topEntropy) {
    const uncertainty = entropyScore((token) => topEntropy[token]);
    const warning = `${origin} has no "lse", so the entropy of the likeliest tokens decides which to distil, in place of answer uncertainty.`;
    return { uncertainty, warnings: [warning] };
  }
  const warning = `${origin} has no "top_logprobs" and "lse", so no token is marked for distillation.`;
  return { uncertainty: undefined, warnings: [warning] };
}
