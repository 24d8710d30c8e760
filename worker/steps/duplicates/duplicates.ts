import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { FEW_DIMENSIONS } from '../../audit/copies.ts';
import { conflictOf, hasConflict, setIdentities } from '../../audit/label-conflicts.ts';
import { rowsWhere } from '../../compute/order.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import { labelValuesAt } from '../../dataset/label-values.ts';
import type { Pool } from '../../features/pool.ts';
import { scoreHistogram } from '../score-histogram.ts';
import { defineStep, Standing, type Outcome } from '../step.ts';
import { byClaim, checkRule, keepRules, measureFor, type Contenders } from './keep-rules.ts';
import { copyReason, Originals } from './originals.ts';
import { bestSimilarities, linksFor, readsEmbeddings, thresholdParameter } from './similarity.ts';

function labelsBySourceRow(
  { sourceRows, target }: Pool,
  rowCount: number,
): Pick<Contenders, 'labels' | 'values'> {
  const places = new Int32Array(rowCount).fill(-1);
  sourceRows.forEach((row, at) => (places[row] = at));
  const values = target.values && labelValuesAt(target.values, places);
  const isSets = values && values.task !== 'regression';
  return {
    values,
    labels: isSets
      ? setIdentities(values)
      : places.map((at) => (at < 0 ? UNLABELLED : target.labels[at])),
  };
}

/** Counts the groups, each of which is a row that stays with the copies that name it. */
function summaryOf(
  { labels, values, copies }: Contenders,
  drop: Int32Array,
  originalOf: Int32Array,
): Pick<Outcome, 'explanation' | 'warnings'> {
  const warnings = copies.tooFewDimensions ? [FEW_DIMENSIONS] : [];
  if (drop.length === 0) return { explanation: 'No row is a copy of another.', warnings };
  const groups = new Map<number, number[]>();
  let exact = 0;
  for (const row of drop) {
    const original = originalOf[row];
    if (copies.exact[row] === copies.exact[original]) exact++;
    if (!groups.get(original)?.push(row)) groups.set(original, [original, row]);
  }
  const conflict = conflictOf(values, labels);
  const { length: conflicts } = [...groups.values()].filter((rows) =>
    hasConflict(
      rows.filter((row) => labels[row] !== UNLABELLED),
      values,
      conflict,
    ),
  );
  const found = `${counted(drop.length, 'row is a copy', 'rows are copies')} of ${counted(groups.size, 'row that stays', 'rows that stay')}: ${formatCount(exact)} exact and ${formatCount(drop.length - exact)} near.`;
  const conflicting = ` The labels conflict in ${counted(conflicts, 'group')}.`;
  return { explanation: conflicts > 0 ? found + conflicting : found, warnings };
}

export const duplicates = defineStep({
  id: 'duplicates',
  title: 'Duplicates',
  summary: 'Keeps one of each group of exact or near copies.',
  parameters: {
    threshold: thresholdParameter,
    keep: {
      type: 'choice',
      title: 'Copy to keep',
      help: 'The best has the commonest label or the middle number, then the largest picture, then the most copies. Ties go to the first.',
      stage: 'select',
      default: 'best',
      choices: keepRules,
    },
    column: {
      type: 'column',
      title: 'Column',
      help: 'What highest and lowest compare, such as a score or a date.',
      stage: 'select',
      default: '',
    },
  },
  describe: ({ threshold, keep, column }) =>
    [
      threshold === 1 ? 'exact' : threshold !== THRESHOLDS.default && `from ${threshold}`,
      keep !== 'best' && `keep the ${keep}${/highest|lowest/.test(keep) ? ` ${column}` : ''}`,
    ]
      .filter(Boolean)
      .join(', '),
  check: checkRule,
  readsEmbeddings,

  async run(context, { threshold, ...rule }) {
    const [{ pool, standings, job }, measure] = [context, await measureFor(context, rule)];
    const copies = await linksFor(context, threshold);
    const { sourceRows } = pool;
    const scores = bestSimilarities(copies, sourceRows, sourceRows);
    // An earlier step may have dropped the rows through which a crowd is linked.
    const hasCopy = (row: number, at: number): boolean =>
      scores[at] >= threshold || copies.graph.crowds[copies.points[row]] >= 0;
    const labels = labelsBySourceRow(pool, standings.length);
    const contenders = { rows: rowsWhere(sourceRows, hasCopy), ...labels, copies, threshold };

    const order = byClaim(contenders, standings, measure);
    const originals = new Originals(copies, threshold);
    const originalOf = new Int32Array(standings.length).fill(-1);
    await inStretches(order.length, job, (start, end) => {
      for (const row of order.subarray(start, end)) {
        originalOf[row] = originals.of(row);
        // The funnel will spare a row that the curator has kept.
        if (originalOf[row] < 0 || standings[row] === Standing.kept) originals.add(row);
      }
    });

    const drop = rowsWhere(contenders.rows, (row) => originalOf[row] >= 0);
    const chart = { title: 'Rows by their likest other row', xLabel: 'Similarity', threshold };
    return {
      drop,
      reasonOf: (row) => copyReason(copies, row, originalOf[row]),
      ...summaryOf(contenders, drop, originalOf),
      diagnostics: [scoreHistogram(scores, { ...chart, low: THRESHOLDS.lowest })],
    };
  },
});
