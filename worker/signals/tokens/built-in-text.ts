import { createHash } from 'node:crypto';
import { InputError } from '../../../protocol/errors.ts';
import { spans } from '../../compute/matrix.ts';
import { Random } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Corpus, Segment } from '../../dataset/corpus/corpus.ts';
import type { Pool } from '../../features/pool.ts';
import { joinTokenRows, tokenRowsOf, type TokenRows } from '../../models/language/token-rows.ts';
import { learnMerges, Tokeniser, type Merges } from '../../models/language/tokeniser.ts';
import { remember, type Context } from '../signal.ts';

/** The vocabulary is learnt from about this many characters. */
const SAMPLE_CHARACTERS = 300_000;
const MOST_FROM_A_SEGMENT = 3000;
const ROWS_PER_TASK = 2000;

const learn = defineTask(import.meta.url, 'learn-merges', (texts: string[], { job }) =>
  learnMerges(texts, job),
);

const encode = defineTask(
  import.meta.url,
  'encode',
  ({ merges, rows }: { merges: Merges; rows: Segment[][] }, { job }) =>
    tokenRowsOf(new Tokeniser(merges), rows, job),
);

export function requireCorpus({ corpus }: Context): Corpus {
  if (corpus) return corpus;
  throw new InputError('The built-in language model needs text, and the dataset has none.');
}

/** Names the text of a pool's rows, for the cache. */
export function textKey(context: Context, { sourceRows }: Pool = context.pool): string {
  return createHash('sha256').update(requireCorpus(context).key).update(sourceRows).digest('hex');
}

/** Learnt from the pool's rows alone, and the same for every seed. */
function mergesOf(context: Context): Promise<Merges> {
  const { pool, compute, job } = context;
  return remember(context, { name: 'merges', uses: [], parameters: textKey(context) }, async () => {
    const sample: string[] = [];
    let characters = 0;
    for (const row of new Random(0).shuffle(pool.sourceRows.slice())) {
      if (characters >= SAMPLE_CHARACTERS) break;
      for (const { text } of requireCorpus(context).segments(row)) {
        sample.push(text.slice(0, MOST_FROM_A_SEGMENT));
        characters += Math.min(text.length, MOST_FROM_A_SEGMENT);
      }
    }
    return (await compute.map(learn, [sample], job, 'Learning a vocabulary'))[0];
  });
}

export async function tokeniserOf(context: Context): Promise<Tokeniser> {
  return new Tokeniser(await mergesOf(context));
}

/**
 * A pool's rows in the built-in model's tokens. Another pool, such as a target or a test set, is
 * written in the vocabulary of the context's own. `role` names it where it has nothing to predict.
 */
export function tokenised(
  context: Context,
  pool: Pool = context.pool,
  role = 'training',
): Promise<TokenRows> {
  const [corpus, parameters] = [requireCorpus(context), [textKey(context), textKey(context, pool)]];
  const key = { name: 'token-rows', uses: [], parameters, memoryOnly: true };
  return remember(context, key, async () => {
    const merges = await mergesOf(context);
    const blocks = spans(pool.size, ROWS_PER_TASK).map(({ start, end }) => ({
      merges,
      rows: Array.from(pool.sourceRows.subarray(start, end), (row) => corpus.segments(row)),
    }));
    const parts = await context.compute.map(encode, blocks, context.job, 'Reading the text');
    if (parts.some(({ targets }) => targets.length > 0)) return joinTokenRows(parts);
    throw new InputError(
      `${corpus.name}: no ${role} row has text for a language model to predict.`,
    );
  });
}

/** A pool row's tokens as pieces of its text, which join to exactly that text. */
export function spellingsOf(
  context: Context,
  { widths }: Tokeniser,
  { tokens, starts }: TokenRows,
  row: number,
): string[] {
  const segments = requireCorpus(context).segments(context.pool.sourceRows[row]);
  const whole = segments.map(({ text }) => text).join('');
  let at = 0;
  return Array.from(tokens.subarray(starts[row], starts[row + 1]), (token) =>
    whole.slice(at, (at += widths[token])),
  );
}
