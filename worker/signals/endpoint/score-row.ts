import { InputError } from '../../../protocol/errors.ts';
import { quoted, rounded } from '../../../protocol/words.ts';
import type { Corpus, Segment } from '../../dataset/corpus/corpus.ts';
import { recordOfCompletion, type TokenRecord } from '../tokens/import-completion.ts';
import { SIGNAL_DIGITS } from '../tokens/token-signals.ts';
import type { Echoer } from './echo.ts';
import { textOf } from './texts.ts';

/** Why a row has no scores, where the rows after it may still have them. */
export type Skip = 'tooLong' | 'misspelled';

export interface RowScores {
  row: number;
  record: object | Skip;
}

function shortened(value: number | null): number | null {
  return value && rounded(value, SIGNAL_DIGITS);
}

async function recordOf(
  echoer: Echoer,
  segments: Segment[],
  top: number,
): Promise<TokenRecord | Skip> {
  const echo = await echoer.echo(textOf(segments), top);
  if (!echo) return 'tooLong';
  try {
    return recordOfCompletion(echo, segments);
  } catch (error) {
    if (error instanceof InputError) return 'misspelled';
    throw error;
  }
}

function requireSameTokens(place: string, own: string[], other: string[]): void {
  const longer = own.length > other.length ? own : other;
  const at = longer.findIndex((_, each) => own[each] !== other[each]);
  if (at < 0) return;
  throw new InputError(
    `${place}: token ${at} is ${quoted(own[at] ?? '')} to the model but ${quoted(other[at] ?? '')} to the reference model. The two must share a tokenizer.`,
  );
}

/** One line of the per-token format, from the model and then from the reference model, if any. */
export async function scoreRow(
  corpus: Corpus,
  row: number,
  [model, reference]: Echoer[],
  top: number,
): Promise<RowScores> {
  const segments = corpus.segments(row);
  const own = await recordOf(model, segments, top);
  if (typeof own === 'string') return { row, record: own };
  const other = reference ? await recordOf(reference, segments, 0) : undefined;
  if (typeof other === 'string') return { row, record: other };
  if (other) requireSameTokens(`${corpus.name}, row ${row}`, own.tokens, other.tokens);
  const record = {
    id: corpus.idOf?.(row),
    tokens: own.tokens,
    target: own.target,
    logprob: own.logprob.map(shortened),
    ref_logprob: other?.logprob.map(shortened),
    top_logprobs:
      top > 0 ? own.top_logprobs?.map((each) => each && each.map(shortened)) : undefined,
  };
  return { row, record };
}
