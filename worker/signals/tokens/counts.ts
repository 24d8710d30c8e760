import { statSync } from 'node:fs';
import { spans } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { UNSPACED } from '../../dataset/texts.ts';
import { loadTokenCounter, type TokenizerFile } from '../../features/encoders/tokeniser.ts';
import { tokenizerFile } from '../../features/encoders/tokenizer-file.ts';
import type { Context } from '../signal.ts';

export { tokenizerFile };

const WORD_OR_MARK = new RegExp(`(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+|\\S`, 'gu');
const TASK_ROWS = 500;
/** The texts of only so many rows are copied to the threads at a time. */
const WAVE_ROWS = 32 * TASK_ROWS;

/** A word, a punctuation mark, and a character of a script without spaces are each one token. */
function estimate(text: string): number {
  return text.match(WORD_OR_MARK)?.length ?? 0;
}

const countRows = defineTask(
  import.meta.url,
  'count-tokens',
  async ({ rows, file }: { rows: string[][]; file?: TokenizerFile }, { job }) => {
    const count = file ? await loadTokenCounter(file) : estimate;
    return Int32Array.from(rows, (texts) => {
      job.throwIfCancelled();
      return texts.reduce((sum, text) => sum + count(text), 0);
    });
  },
);

/**
 * How many tokens each source row has; undefined for a dataset without text. Each turn or cell is
 * counted on its own, without speakers, separators or special tokens. Without a `tokenizer`, the
 * counts are estimates.
 */
export async function tokenCounts(
  { corpus, memory, job, compute }: Pick<Context, 'corpus' | 'memory' | 'job' | 'compute'>,
  tokenizer: string | undefined,
): Promise<Int32Array | undefined> {
  if (!corpus) return undefined;
  const path = tokenizer && (await tokenizerFile(tokenizer, job));
  const facts = path ? statSync(path) : undefined;
  const file = path && facts ? { path, stamp: `${facts.size} ${facts.mtimeMs}` } : undefined;
  return memory.get(`token-counts ${JSON.stringify(file)}`, job, async () => {
    const counts = new Int32Array(corpus.rowCount);
    for (const wave of spans(corpus.rowCount, WAVE_ROWS)) {
      job.progress('Counting tokens', wave.start / corpus.rowCount);
      const inputs = spans(wave.end - wave.start, TASK_ROWS).map(({ start, end }) => ({
        file,
        rows: Array.from({ length: end - start }, (_, at) => corpus.texts(wave.start + start + at)),
      }));
      const parts = await compute.map(countRows, inputs, job);
      parts.forEach((part, at) => counts.set(part, wave.start + at * TASK_ROWS));
    }
    return counts;
  });
}
