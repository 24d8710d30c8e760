/** How well a copy's label stands for those of its group. */
import { countAtMost, sortedBy } from '../../compute/order.ts';

/** By source row: how many of its group's rows have its label. */
export function votesFor(
  labelled: Int32Array,
  labels: Int32Array,
  groupOf: (row: number) => number,
): Int32Array {
  const [votes, tallies] = [new Int32Array(labels.length), new Map<number, number>()];
  const tallyOf = (row: number): number => labels[row] * labels.length + groupOf(row);
  for (const row of labelled) tallies.set(tallyOf(row), (tallies.get(tallyOf(row)) ?? 0) + 1);
  for (const row of labelled) votes[row] = tallies.get(tallyOf(row)) as number;
  return votes;
}

/** By source row: how many of its group's numbers reach its own from below, or from above if fewer. */
export function centralities(
  labelled: Int32Array,
  numbers: Float64Array,
  groupOf: (row: number) => number,
): Int32Array {
  const [depths, groups] = [new Int32Array(numbers.length), new Map<number, number[]>()];
  for (const row of sortedBy(labelled, numbers))
    if (!groups.get(groupOf(row))?.push(row)) groups.set(groupOf(row), [row]);
  for (const rows of groups.values()) {
    const [rising, falling] = [
      rows.map((row) => numbers[row]),
      rows.map((row) => -numbers[row]).reverse(),
    ];
    for (const row of rows)
      depths[row] = Math.min(
        countAtMost(rising, numbers[row]),
        countAtMost(falling, -numbers[row]),
      );
  }
  return depths;
}
