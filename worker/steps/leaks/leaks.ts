import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import { splits } from '../../../protocol/dataset/dataset.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { FEW_DIMENSIONS } from '../../audit/copies.ts';
import { containedLinks } from '../../audit/copy-links.ts';
import { rowsWhere } from '../../compute/order.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import { copyReason, Originals } from '../duplicates/originals.ts';
import {
  bestSimilarities,
  linksFor,
  readsEmbeddings,
  thresholdParameter,
} from '../duplicates/similarity.ts';
import { scoreHistogram } from '../score-histogram.ts';
import { defineStep, unchecked } from '../step.ts';

function explain(total: number, exact: number, containing: number): string {
  if (total === 0) return 'No row has a copy in the validation or test split.';
  const kinds = `${formatCount(exact)} exact and ${formatCount(total - exact - containing)} near`;
  const inside = `, and ${counted(containing, 'that contains', 'that contain')} the text of a held-out row`;
  return `${counted(total, 'row has', 'rows have')} a copy in the validation or test split: ${kinds}${containing > 0 ? inside : ''}.`;
}

export const leaks = defineStep({
  id: 'leaks',
  title: 'Leaks',
  summary: 'Drops training rows that have a copy in the validation or test split.',
  parameters: { threshold: thresholdParameter },
  describe: ({ threshold }) =>
    threshold === 1 ? 'exact' : threshold === THRESHOLDS.default ? '' : `from ${threshold}`,
  unavailable: ({ edited }) =>
    edited.dataset.splitOfRow.some(Boolean) ? null : 'There is no validation or test split.',
  readsEmbeddings,

  async run(context, { threshold }) {
    const { workspace, pool, job } = context;
    const [{ edited }, { sourceRows }] = [workspace, pool];
    const { splitOfRow } = edited.dataset;
    const isHeldOut = (row: number): boolean => splitOfRow[row] !== 0 && !edited.isDropped(row);
    const heldOut = rowsWhere(edited.original.features.rows, isHeldOut);
    if (heldOut.length === 0)
      return unchecked('The validation and test splits have no usable row.');

    const copies = await linksFor(context, threshold);
    const [inside, insideScores] = [
      new Int32Array(splitOfRow.length),
      new Float64Array(splitOfRow.length),
    ];
    for (const [row, other, similarity] of await containedLinks(workspace, copies, job)) {
      if (similarity > insideScores[row] && isHeldOut(other))
        [inside[row], insideScores[row]] = [other, similarity];
    }

    const originals = new Originals(copies, threshold);
    for (const row of heldOut) originals.add(row);
    const originalOf = new Int32Array(splitOfRow.length);
    await inStretches(pool.size, job, (start, end) => {
      for (const row of sourceRows.subarray(start, end)) originalOf[row] = originals.of(row);
    });

    const isCopy = (row: number): boolean => originalOf[row] >= 0;
    const drop = rowsWhere(sourceRows, (row) => isCopy(row) || insideScores[row] >= threshold);
    const copied = rowsWhere(drop, isCopy);
    const exact = rowsWhere(copied, (row) => copies.exact[row] === copies.exact[originalOf[row]]);
    const scores = bestSimilarities(copies, sourceRows, heldOut).map((score, at) =>
      Math.max(score, insideScores[sourceRows[at]]),
    );
    const chart = { title: 'Rows by their likest held-out row', xLabel: 'Similarity', threshold };
    return {
      drop,
      reasonOf(row) {
        const other = isCopy(row) ? originalOf[row] : inside[row];
        const split = splits[splitOfRow[other]];
        if (isCopy(row)) return copyReason(copies, row, other, split);
        return { text: `contains the text of ${split} row ${other}`, other };
      },
      explanation: explain(drop.length, exact.length, drop.length - copied.length),
      diagnostics: [scoreHistogram(scores, { ...chart, low: THRESHOLDS.lowest })],
      warnings: copies.tooFewDimensions ? [FEW_DIMENSIONS] : [],
    };
  },
});
