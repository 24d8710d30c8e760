import type { Context } from '../signal.ts';

export { tokenizerFile } from '../../features/encoders/tokenizer-file.ts';

const WORD_OR_MARK = /[\p{L}\p{M}\p{N}]+|\S/gu;

/**
 * How many tokens each source row's text has; undefined for a dataset without text. Without a
 * `tokenizer`, every word and every punctuation mark counts as one.
 */
export async function tokenCounts(
  { corpus, memory, job }: Pick<Context, 'corpus' | 'memory' | 'job' | 'compute'>,
  tokenizer: string | undefined,
): Promise<Int32Array | undefined> {
  if (!corpus) return undefined;
  return memory.get(`token-counts ${tokenizer}`, job, async () =>
    new Int32Array(corpus.rowCount).map((_, row) =>
      corpus
        .segments(row)
        .reduce((sum, { text }) => sum + (text.match(WORD_OR_MARK)?.length ?? 0), 0),
    ),
  );
}
