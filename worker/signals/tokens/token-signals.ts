/** Of the numbers in a file of signals. A float32 holds no more, and it halves the file. */
export const SIGNAL_DIGITS = 7;

/**
 * What a language model makes of every token of a corpus, in flat arrays. Row r's tokens are the
 * `lengths[r]` from `starts[r]`. Rows are source rows. Logarithms are natural.
 */
export interface TokenSignals {
  /** Where they come from, as a phrase, such as "scores.jsonl". */
  origin: string;
  warnings: string[];

  starts: Uint32Array;
  /** 0 for a row without per-token values. */
  lengths: Uint32Array;
  /** The mean of -logprob over the row's targets, or as imported. NaN where there is neither. */
  loss: Float32Array;
  /** The mean of `tokenBrier` over the row's targets, or as imported. */
  brier?: Float32Array;
  /** The mean amount by which `brier` may be too low, where it comes from the top few tokens. */
  brierGap?: number;
  /** Imported PDS scores; NaN for the rows that have none. */
  pmpScore?: Float32Array;
  /** As imported, and then in place of the corpus's own. */
  groups?: (string | null)[];
  sources?: (string | null)[];

  /** 1 for a response token that has a log-probability, else 0. */
  target: Uint8Array;
  logprob: Float32Array;
  /** Under the reference model. */
  refLogprob?: Float32Array;
  /** 1 - 2 p(token) + the sum of p² over the vocabulary. */
  tokenBrier?: Float32Array;
  /** The two largest raw logits, two values a token. */
  topLogits?: Float32Array;
  /** The entropy of the renormalised top few tokens, where there are those but no `topLogits`. */
  topEntropy?: Float32Array;
  /** Positions in `spellings`. */
  tokens?: Uint32Array;
  spellings?: string[];
  /** The tokens' numbers in the model's own vocabulary. */
  tokenIds?: Uint32Array;
}
