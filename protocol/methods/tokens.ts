/** What a token mask says of a token. */
export const maskValues = ['ignored', 'trained on', 'distilled'] as const;
export const IGNORED = maskValues.indexOf('ignored');
export const TRAINED = maskValues.indexOf('trained on');
export const DISTILLED = maskValues.indexOf('distilled');

/** One row's tokens, as a method sees them. Every array is in step with `tokens`. */
export interface RowTokens {
  tokens: string[];
  /** 1 for the tokens of the response, and 0 for the prompt's. */
  target: Uint8Array;
  /** The method's own first. NaN where a token has none. */
  scores: { name: string; help: string; values: Float32Array }[];
  /** Positions in `maskValues`, for a kept row of a method that masks tokens. */
  mask?: Uint8Array;
}

/** Scores every row's text with a model behind an OpenAI-compatible completions endpoint. */
export interface EndpointRequest {
  /** Such as http://localhost:8000/v1. */
  url: string;
  model: string;
  /** Sent to `url` and nowhere else, and never written down. */
  key?: string;
  /** A better model with the same tokenizer, at `referenceUrl` or else at `url`. */
  referenceModel?: string;
  referenceUrl?: string;
  /** How many requests may be under way at once. */
  concurrency?: number;
  /** How many likeliest tokens to ask for at each position. */
  top?: number;
}

/** A request that has failed, and will be sent again. */
export interface Retry {
  /** Such as "HTTP 429: slow down". */
  cause: string;
  waitMs: number;
  /** The number of the coming try, counting from 1, and of the last one. */
  next: number;
  tries: number;
}

export function describeRetry({ cause, waitMs, next, tries }: Retry): string {
  const when = waitMs > 0 ? `in ${Math.ceil(waitMs / 1000)} s` : 'now';
  return `A request failed (${cause}). Trying again ${when}: try ${next} of ${tries}.`;
}

/** In the refusal of a server that gives no log-probabilities for a prompt. */
export const CANNOT_SCORE = 'so it cannot score given text';

export const CONCURRENCY = { default: 8, most: 256 };
/** The default is the most that OpenAI's own completions allow; vLLM allows 20 unless told more. */
export const TOP = { default: 5, most: 100 };
