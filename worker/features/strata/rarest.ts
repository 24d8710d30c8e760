/** The strata of sets: a row belongs to its rarest label, which therefore keeps all of its rows. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { DROPPED_BOX, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { countNames } from '../../dataset/label-values.ts';
import type { Contrast, Strata, Stratified } from './strata.ts';

const words = {
  'multi-label': { rows: 'rows', label: 'label', none: 'no labels' },
  detection: { rows: 'pictures', label: 'class', none: 'no boxes' },
};

/** Every row that has the label is alike, also where it has a rarer one. */
function contrast({ values, members }: Stratified, label: number): Contrast {
  const { names, sets, ofRow } = values as LabelSets;
  const isIn = sets.map((set) => set.includes(label));
  const alike =
    label < names.length
      ? rowsWhere(positions(ofRow.length), (row) => isIn[ofRow[row]])
      : members[label];
  return { alike, near: new Int32Array() };
}

/** A stratum has its label's position. The last is of the rows whose set is empty. */
export function rarestStrata(basis: LabelSets): Strata {
  const [counts, empty] = [countNames(basis), basis.names.length];
  const rarestOf = (set: number[]): number =>
    set.reduce(
      (rarest, label) =>
        label !== DROPPED_BOX && (rarest === empty || counts[label] < counts[rarest])
          ? label
          : rarest,
      empty,
    );
  const { rows, label, none } = words[basis.task];
  return {
    names: [...basis.names, `(${none})`],
    describe: (stratum) =>
      stratum === empty
        ? `the ${rows} with ${none}`
        : `the ${rows} whose rarest ${label} is ${basis.names[stratum]}`,
    contrast,
    of(values) {
      const { sets, ofRow } = values as LabelSets;
      const ofSet = sets.map(rarestOf);
      return Int32Array.from(ofRow, (set) => ofSet[set] ?? UNLABELLED);
    },
  };
}
