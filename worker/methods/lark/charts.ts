import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Diagnostic, FigureTable } from '../../../protocol/methods/diagnostics.ts';
import { rounded } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { keptScatter, meanAt, MOST_TABLE_ROWS, sourceTables } from '../language/charts.ts';
import type { Groups } from '../language/groups.ts';

export type Scores = Record<'lark' | 'learnability' | 'brier' | 'loss' | 'length', ScoreColumn>;

export interface LarkSelection {
  sourceRows: Int32Array;
  sources: Groups;
  scores: Scores;
  /** Each question's candidates, best first. */
  ranked: Int32Array[];
  kept: Int32Array;
  weights: Float32Array;
}

/** The first of the questions that have the most candidates. */
function exampleQuestion(outcome: LarkSelection): FigureTable {
  const { sourceRows, sources, scores, ranked, kept, weights } = outcome;
  const answers = ranked.reduce((most, each) => (each.length > most.length ? each : most));
  return {
    type: 'table',
    title: "One question's answers",
    columns: ['Row', 'Source', scores.lark.name, 'Weight'],
    rows: Array.from(answers.subarray(0, MOST_TABLE_ROWS), (row) => [
      String(sourceRows[row]),
      sources.names[sources.ofRow[row]],
      rounded(scores.lark.values[row]),
      kept.includes(row) ? Number(weights[kept.indexOf(row)].toFixed(3)) : 'left out',
    ]),
  };
}

export function larkCharts(outcome: LarkSelection): Diagnostic[] {
  const { sources, scores, kept } = outcome;
  const all = positions(scores.lark.values.length);
  return [
    keptScatter('Firm disagreement is kept', scores.loss, scores.brier, kept),
    exampleQuestion(outcome),
    ...sourceTables(sources, scores.lark, kept),
    { ...keptHistogram(scores.length, kept), title: 'How long the kept answers are' },
    {
      type: 'table',
      title: 'Means',
      columns: ['Score', 'Kept', 'All rows'],
      rows: [scores.loss, scores.brier, scores.learnability, scores.length].map(
        ({ name, values }) => [name, meanAt(values, kept), meanAt(values, all)],
      ),
    },
  ];
}
