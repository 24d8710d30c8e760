import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import { groupRows, positions, valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import type { Context } from '../../signals/signal.ts';
import type { TokenSignals } from '../../signals/tokens/token-signals.ts';
import { questionsOf, sourcesOf, type Groups } from '../language/groups.ts';
import { coverageOf, lacking } from '../language/needs.ts';
import { responseLength } from '../language/response-length.ts';
import type { Fitted } from '../method.ts';
import type { Scores } from './charts.ts';
import { larkScores } from './scores.ts';

const NO_CHOICE =
  'No question has more than one candidate answer, so LARK has nothing to choose between: it keeps every row, or a random draw of them under a budget. If a record holds several answers, use --unnest; if a column says which rows share a question, name it with --group.';
const ONE_QUESTION =
  'All rows count as answers to one question. If a column says which rows share a question, name it with --group.';

export interface Candidates {
  signals: TokenSignals;
  questionOf: Int32Array;
  /** Each question's rows that have a score. */
  candidates: Int32Array[];
  /** The questions, shuffled: a budget that does not divide evenly favours no part of the file. */
  turns: Int32Array;
  unscored: Int32Array;
  sources: Groups;
  scores: Scores;
}

function wrongAnswerWarnings({ pool, corpus }: Context): string[] {
  const verdicts = corpus?.verdicts;
  const wrong = verdicts ? pool.sourceRows.filter(verdicts.isWrong).length : 0;
  if (!verdicts || wrong === 0) return [];
  return [
    `The column ${quoted(verdicts.column)} marks ${formatCount(wrong)} of ${counted(pool.size, 'candidate')} as wrong. LARK is meant for verified answers, and may keep wrong ones. Filter on that column first, or unnest only the verified ones.`,
  ];
}

export async function scoreCandidates(context: Context): Promise<Fitted<Candidates>> {
  const { pool, seed } = context;
  const signals = await signalOf(context, 'tokens');
  const loss = valuesAt(signals.loss, pool.sourceRows);
  const brier = valuesAt(signals.brier ?? [], pool.sourceRows);
  const both = loss.map((value, row) => value + brier[row]);
  const { scored, unscored, warnings } = coverageOf(pool, signals, both);
  if (scored.length === 0) throw lacking(signals, 'LARK', 'brier');

  const { names, ofRow: questionOf } = questionsOf(context, signals);
  const candidates = groupRows(scored, questionOf, names.length);
  if (candidates.every((rows) => rows.length < 2)) warnings.push(NO_CHOICE);
  else if (names.length === 1) warnings.push(ONE_QUESTION);
  warnings.push(...wrongAnswerWarnings(context));
  if (signals.brierGap) {
    warnings.push(
      `Brier scores come from the likeliest tokens only, and may be too low by ${signals.brierGap.toPrecision(2)} on average.`,
    );
  }

  const scores: Scores = {
    lark: {
      name: 'LARK score',
      help: 'How fast the answer would teach the model. It compares only within a question.',
      values: larkScores(candidates, loss, brier),
    },
    learnability: {
      name: 'Learnability',
      help: 'The Brier score over the loss.',
      values: loss.map((value, row) => (value === 0 ? 0 : brier[row] / value)),
    },
    brier: {
      name: 'Brier score',
      help: "From 0 to 2: how firmly the model predicts other tokens than the answer's.",
      values: brier,
    },
    loss: { name: 'Loss', help: "The model's mean loss on the answer's tokens.", values: loss },
    length: responseLength(context),
  };
  const turns = new Random(seedFor(seed, 'lark')).shuffle(positions(names.length));
  const sources = sourcesOf(context, signals);
  return {
    model: { signals, questionOf, candidates, turns, unscored, sources, scores },
    scores: Object.values(scores),
    warnings,
  };
}
