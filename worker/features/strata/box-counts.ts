/** The strata of pictures whose boxes all have one class: ranges of their number of boxes. */
import { classesAt, type LabelNumbers, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import { counted } from '../../../protocol/words.ts';
import { rangeStrata } from './ranges.ts';
import { rarestStrata } from './rarest.ts';
import type { Strata } from './strata.ts';

/** NaN for a picture with no boxes, or with no label. */
function boxCounts(values: LabelSets): LabelNumbers {
  const numbers = Float64Array.from(values.ofRow, (_, row) => classesAt(values, row).length || NaN);
  return { task: 'regression', numbers };
}

function nameOf(least: number, next: number | undefined): string {
  if (next === undefined) return `${least} or more boxes`;
  return next === least + 1 ? counted(least, 'box', 'boxes') : `${least} to ${next - 1} boxes`;
}

/** The ranges follow the usual strata, so that a class keeps its position. `label` is that class. */
export function boxCountStrata(basis: LabelSets, label: number): Strata {
  const [usual, ranges] = [rarestStrata(basis), rangeStrata(boxCounts(basis))];
  const starts = [1, ...(ranges.edges ?? []).map(Math.ceil)];
  if (starts.length === 1) return usual;
  const first = usual.names.length;
  const names = [...usual.names, ...starts.map((least, at) => nameOf(least, starts[at + 1]))];
  return {
    names,
    labelOf: (stratum) => (stratum < first ? stratum : label),
    describe: (stratum) =>
      stratum < first ? usual.describe(stratum) : `the pictures with ${names[stratum]}`,
    contrast: (rows, stratum) =>
      stratum < first
        ? { alike: rows.members[stratum], near: new Int32Array() }
        : ranges.contrast({ ...rows, members: rows.members.slice(first) }, stratum - first),
    of(values) {
      const ofCount = ranges.of(boxCounts(values as LabelSets));
      return usual.of(values).map((own, row) => (own === label ? first + ofCount[row] : own));
    },
  };
}
