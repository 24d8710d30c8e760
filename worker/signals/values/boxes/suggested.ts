import type { BoxFault } from '../../../../protocol/audit/label-audit.ts';
import type { LabelSets } from '../../../../protocol/dataset/tasks.ts';

/** The pictures' lists with each fault's class in place of its box's own. `faults` are by row. */
export function suggestedBoxes(
  given: LabelSets,
  faults: Map<number, Pick<BoxFault, 'box' | 'suggested'>[]>,
): LabelSets {
  const [sets, ofRow] = [[...given.sets], Int32Array.from(given.ofRow)];
  for (const [row, own] of faults) {
    const list = [...sets[ofRow[row]]];
    for (const { box, suggested } of own) list[box] = suggested;
    ofRow[row] = sets.push(list) - 1;
  }
  return { ...given, sets, ofRow };
}
