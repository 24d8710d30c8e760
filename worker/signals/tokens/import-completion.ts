import { InputError } from '../../../protocol/errors.ts';
import type { Segment } from '../../dataset/corpus/corpus.ts';
import { missingStart, targetMask } from './import-alignment.ts';
import { isRecord, listIn, member, requireLength, valuesOf } from './import-json.ts';
import { decodedTokens } from './import-spellings.ts';

/** A line of the per-token format, but for its id. The first token has no log-probability. */
export interface TokenRecord {
  tokens: string[];
  target: number[];
  logprob: (number | null)[];
  top_logprobs?: (number[] | null)[];
}

type Scored = Omit<TokenRecord, 'target'>;

const HOW = 'Ask /v1/completions with echo: true and logprobs, or vLLM for prompt_logprobs';

function numberOrNull(value: unknown): number | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'number') return value;
  throw new InputError('a log-probability is not a number');
}

function fromEcho(logprobs: unknown, text: string): Scored {
  const [tokens, scores, tops] = ['tokens', 'token_logprobs', 'top_logprobs'].map((key) =>
    listIn(logprobs, key),
  );
  if (!tokens || !scores)
    throw new InputError(`logprobs has no ${tokens ? 'token_logprobs' : 'tokens'}`);
  const filledTops = tops?.some(isRecord) ? tops : undefined;
  requireLength(['token_logprobs', scores], ['tokens', tokens]);
  requireLength(['top_logprobs', filledTops], ['tokens', tokens]);
  return {
    tokens: decodedTokens(tokens.map(String), text),
    logprob: scores.map(numberOrNull),
    top_logprobs: filledTops?.map((top) =>
      isRecord(top) ? valuesOf(top).flatMap((value) => numberOrNull(value) ?? []) : null,
    ),
  };
}

/** Each place maps token ids to {logprob, rank, decoded_token}, with the text's own token first. */
function fromPromptLogprobs(places: unknown[], ids: unknown[] | undefined, text: string): Scored {
  const entries = places.map((place) => (isRecord(place) ? valuesOf(place) : []));
  const own = entries.map((each, at) => member(places[at], String(ids?.[at])) ?? each[0]);
  const tokens = decodedTokens(
    own.map((entry) => String(member(entry, 'decoded_token') ?? '')),
    text,
  );
  if (tokens.length > 0 && !own[0]) tokens[0] = missingStart(tokens.slice(1), text);
  return {
    tokens,
    logprob: own.map((entry) => numberOrNull(member(entry, 'logprob'))),
    top_logprobs: entries.map((each) =>
      each.length > 0
        ? each.flatMap((entry) => numberOrNull(member(entry, 'logprob')) ?? [])
        : null,
    ),
  };
}

function scoredOf(choice: unknown, text: string): Scored {
  const [logprobs, places] = [member(choice, 'logprobs'), listIn(choice, 'prompt_logprobs')];
  // Without echo, `logprobs` covers only what was generated, and its first token has a score.
  const isEchoed = listIn(logprobs, 'token_logprobs')?.[0] === null;
  if (places && !isEchoed)
    return fromPromptLogprobs(places, listIn(choice, 'prompt_token_ids'), text);
  if (member(choice, 'message') || member(logprobs, 'content')) {
    throw new InputError(
      `this is a chat-style completion, whose log-probabilities are those of the tokens that the model generated, not of the row's text. ${HOW}`,
    );
  }
  if (!logprobs) throw new InputError(`the completion has no log-probabilities. ${HOW}`);
  return fromEcho(logprobs, text);
}

/**
 * One of the `choices` of a completion that scored a row's text. What follows the last target, such
 * as generated tokens, is cut. An `InputError` gives just the cause, for the caller to place.
 */
export function recordOfCompletion(choice: unknown, segments: Segment[]): TokenRecord {
  const scored = scoredOf(choice, segments.map(({ text }) => text).join(''));
  const target = targetMask(scored.tokens, segments);
  if (!target) {
    throw new InputError(
      `the tokens do not spell the row's text. It may be another row's, cut short, or scored without echo. ${HOW}`,
    );
  }
  const { length } = target;
  return {
    tokens: scored.tokens.slice(0, length),
    target,
    logprob: scored.logprob.slice(0, length),
    ...(scored.top_logprobs && { top_logprobs: scored.top_logprobs.slice(0, length) }),
  };
}
