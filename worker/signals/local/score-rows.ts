/** Scores a dataset's rows with a local model and its reference, as records of token signals. */
import { InputError, UsageError } from '../../../protocol/errors.ts';
import type { ChosenModels } from '../../../protocol/methods/language-models.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import type { Corpus } from '../../dataset/corpus/corpus.ts';
import type { Lists } from '../tokens/import-record.ts';
import { SUMMARY_WIDTH, summaryColumns } from './logit-summary.ts';
import { openLocalModel, type LocalModel } from './model.ts';
import { scoreTokens, type ScoringWork } from './score-tokens.ts';
import { hashVocabulary, tokeniseRows, type TokenisedRow } from './tokenise.ts';

const TASK_ROWS = 128;

export interface ModelPair {
  model: LocalModel;
  reference: LocalModel | undefined;
}

export interface ScoredRows {
  /** Those of the source rows that have a response. */
  rows: number[];
  /** The per-token lists of `rows[at]`, as a file of signals holds them. */
  listsAt(at: number): Lists;
  resumed: number;
  warnings: string[];
}

export async function openModels({ model, referenceModel }: ChosenModels): Promise<ModelPair> {
  const own = await openLocalModel(model);
  const reference = referenceModel ? await openLocalModel(referenceModel) : undefined;
  if (reference?.file.stamp === own.file.stamp) {
    throw new UsageError(
      `${own.title} cannot be its own reference model. Give a better one with the same tokenizer.`,
    );
  }
  return { model: own, reference };
}

async function requireOneTokenizer(
  { compute, job }: ScoringWork,
  pair: LocalModel[],
): Promise<void> {
  const [own, other] = await compute.map(hashVocabulary, pair, job);
  if (own === other) return;
  throw new InputError(
    `${pair[0].title} and ${pair[1].title} have different tokenizers, so their tokens cannot be compared. Give a reference model of the same family.`,
  );
}

function warningsOf(pair: LocalModel[], rows: number[], tokenised: TokenisedRow[]): string[] {
  const refused = tokenised.flatMap(({ refusal }, at) => (refusal === undefined ? [] : at));
  const [shortest] = pair.toSorted((one, other) => one.context - other.context);
  const long = tokenised.filter(({ target }) => target.lastIndexOf(1) >= shortest.context).length;
  const cause = tokenised[refused[0]]?.refusal?.replace(/\.$/, '');
  return [
    refused.length > 0 &&
      `The chat template of ${pair[0].title} cannot write ${counted(refused.length, 'row')}, such as row ${rows[refused[0]]} (${cause}). Winnow's plain template is used there.`,
    long > 0 &&
      `${shortest.title} is given ${formatCount(shortest.context)} tokens at a time, so it scored ${counted(long, 'longer row')} in overlapping windows.`,
  ].filter((warning) => warning !== false);
}

function listsOf(row: TokenisedRow, summary: Float32Array, reference?: Float32Array): Lists {
  const target = [...row.target];
  const column = (
    values: Float32Array,
    name: (typeof summaryColumns)[number],
  ): (number | null)[] => {
    let at = summaryColumns.indexOf(name) - SUMMARY_WIDTH;
    return target.map((isTarget) => (isTarget ? values[(at += SUMMARY_WIDTH)] : null));
  };
  const second = column(summary, 'second');
  return {
    tokens: row.spellings,
    token_ids: [...row.ids],
    target,
    logprob: column(summary, 'logprob'),
    ...(reference && { ref_logprob: column(reference, 'logprob') }),
    top_logprobs: column(summary, 'first').map((first, at) =>
      target[at] ? [first, second[at]] : null,
    ),
    sum_p2: column(summary, 'sumOfSquares'),
    lse: column(summary, 'lse'),
  };
}

/** Both models read the rows in the first one's template, so that their tokens are the same. */
export async function scoreRows(
  work: ScoringWork,
  corpus: Corpus,
  { model, reference }: ModelPair,
  among: number[],
): Promise<ScoredRows> {
  const pair = reference ? [model, reference] : [model];
  if (reference) await requireOneTokenizer(work, pair);
  const parts = spans(among.length, TASK_ROWS).map(({ start, end }) => ({
    model,
    rows: among
      .slice(start, end)
      .map((row) => ({ segments: corpus.segments(row), messages: corpus.messages(row) }))
      .map(({ segments, messages }) =>
        segments.some(({ target }) => target)
          ? { segments, messages }
          : { segments: [], messages: null },
      ),
  }));
  const all = (await work.compute.map(tokeniseRows, parts, work.job, 'Tokenizing')).flat();
  const hasTarget = all.map(({ target }) => target.includes(1));
  const [rows, tokenised] = [
    among.filter((_, at) => hasTarget[at]),
    all.filter((_, at) => hasTarget[at]),
  ];
  if (rows.length === 0) throw new InputError(`${corpus.name}: no row has a response to score.`);

  const own = await scoreTokens(work, model, tokenised);
  const other = reference && (await scoreTokens(work, reference, tokenised));
  return {
    rows,
    listsAt: (at) => listsOf(tokenised[at], own.summaries[at], other?.summaries[at]),
    resumed: own.wasKnown.filter((known, at) => known && (other?.wasKnown[at] ?? true)).length,
    warnings: warningsOf(pair, rows, tokenised),
  };
}
