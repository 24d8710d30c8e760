/** Finds prompts that say what a test item's does, in other words. */
import { createHash } from 'node:crypto';
import { gatherRows, spans, type Matrix } from '../../compute/matrix.ts';
import { NearestLists, targetsOf } from '../../compute/nearest.ts';
import { positions } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { countWords } from '../../dataset/texts.ts';
import type { Encoder } from '../../features/encoders/encoder.ts';
import { chosenEncoder } from '../../features/plan.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { FEWEST_WORDS } from './parts.ts';

const BLOCK_ROWS = 1024;
/** A sentence in more of one side's prompts than both of these is its template. */
const STOCK = { prompts: 10, share: 0.02 };
const SENTENCE_END = /\n+|(?<=[.?!:])\s+/;

/** For each training prompt: the likest test prompt or -1, and the cosine of their embeddings. */
export interface Likest {
  prompts: Int32Array;
  cosines: Float32Array;
}

/** Null for a prompt of which too little is left to mean anything. */
function withoutTemplates(prompts: string[]): (string | null)[] {
  const counts = new Map<string, number>();
  for (const prompt of new Set(prompts))
    for (const sentence of new Set(prompt.split(SENTENCE_END)))
      counts.set(sentence, (counts.get(sentence) ?? 0) + 1);
  const most = Math.max(STOCK.prompts, STOCK.share * prompts.length);
  return prompts.map((prompt) => {
    const own = prompt
      .split(SENTENCE_END)
      .filter((sentence) => (counts.get(sentence) ?? 0) <= most);
    return countWords(own.join(' ')) >= FEWEST_WORDS ? own.join(' ') : null;
  });
}

const nearest = defineTask(
  import.meta.url,
  'nearest-test-prompt',
  async (
    { matrix, rows, tests }: { matrix: Matrix; rows: Int32Array; tests: Int32Array },
    { device },
  ) => {
    const [lists, queries] = [new NearestLists(rows.length, 1), gatherRows(matrix, rows)];
    for (const { start, end } of spans(tests.length, BLOCK_ROWS))
      await lists.offer(
        device,
        positions(rows.length),
        queries,
        targetsOf(matrix, tests.slice(start, end)),
      );
    // Every vector has length 1, so the closeness is the cosine less a half.
    return { ids: lists.ids, cosines: lists.closeness.map((closeness) => closeness + 0.5) };
  },
);

async function compareMeanings(
  context: Context,
  encoder: Encoder | undefined,
  training: string[],
  test: string[],
): Promise<Likest> {
  const all = [...withoutTemplates(training), ...withoutTemplates(test)];
  const likest = {
    prompts: new Int32Array(training.length).fill(-1),
    cosines: new Float32Array(training.length),
  };
  if (
    [all.slice(0, training.length), all.slice(training.length)].some((side) => !side.some(Boolean))
  )
    return likest;
  const { matrix, faults } = await (encoder?.embedTexts
    ? encoder.embedTexts(context, all)
    : (await import('../../features/text/built-in.ts')).embedTexts(
        context,
        all,
        positions(all.length),
      ));
  const usable = positions(all.length).filter((at) => all[at] !== null && !faults.has(at));
  const [own, tests] = [
    usable.filter((at) => at < training.length),
    usable.filter((at) => at >= training.length),
  ];
  const blocks = spans(own.length, BLOCK_ROWS).map(({ start, end }) => {
    return { matrix, rows: own.slice(start, end), tests };
  });
  const found = await context.compute.map(nearest, blocks, context.job, 'Comparing meanings');
  found.forEach(({ ids, cosines }, block) =>
    blocks[block].rows.forEach((row, at) => {
      likest.prompts[row] = ids[at] < 0 ? -1 : ids[at] - training.length;
      likest.cosines[row] = Math.min(1, cosines[at]);
    }),
  );
  return likest;
}

/** By the dataset's encoder, or else by built-in features, which know a text's wording alone. */
export async function likestPrompts(
  context: Context,
  training: string[],
  test: string[],
): Promise<Likest> {
  const [encoder, hash] = [await chosenEncoder(context.dataset), createHash('sha256')];
  for (const text of [...training, ...test]) hash.update(`${text.length} ${text}`);
  const parameters = [encoder?.stamp, training.length, hash.digest('hex')];
  return remember(context, { name: 'likest-prompts 1', uses: [], parameters }, () =>
    compareMeanings(context, encoder, training, test),
  );
}
