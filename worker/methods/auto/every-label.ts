import { joinRows, positions, rowsWhere } from '../../compute/order.ts';
import { labelsOfRow, setLabelCounts } from '../../features/strata/label-groups.ts';
import type { Target } from '../../features/target.ts';
import { trustedGroups, type Ordering } from './strategies.ts';

/**
 * `rows`, with a row for each label of a set that they lack, as far as other rows can be spared. The
 * strata miss a label that always comes with rarer ones, and one whose rows are all doubted.
 */
export function withEveryLabel(target: Target, ordering: Ordering, rows: Int32Array): Int32Array {
  const [counts, totals] = [rows, positions(target.labels.length)].map((own) =>
    setLabelCounts(target, own),
  );
  const isLost = (label: number): boolean => totals[label] > 0 && counts[label] === 0;
  const lost = rowsWhere(positions(totals.length), isLost).sort((a, b) => totals[a] - totals[b]);
  if (lost.length === 0) return rows;

  const [kept, bestRows] = [rows.slice(), new Int32Array(totals.length)];
  for (const row of joinRows([...trustedGroups(ordering), ...ordering.groups]).reverse())
    for (const label of labelsOfRow(target, row)) bestRows[label] = row;
  const count = (row: number, step: number): void =>
    labelsOfRow(target, row).forEach((label) => (counts[label] += step));
  const isSpare = (row: number): boolean => {
    count(row, -1);
    const losesNone = !labelsOfRow(target, row).some(isLost);
    count(row, 1);
    return losesNone;
  };
  const sizeOf = (at: number): number => ordering.groups[target.labels[rows[at]]].length;
  const leastMissed = Array.from(rows.keys()).sort((a, b) => sizeOf(b) - sizeOf(a) || b - a);
  for (const label of lost) {
    if (!isLost(label)) continue;
    const row = bestRows[label];
    count(row, 1);
    const place = leastMissed.find((at) => isSpare(kept[at]));
    count(place === undefined ? row : kept[place], -1);
    if (place !== undefined) kept[place] = row;
  }
  return kept;
}
