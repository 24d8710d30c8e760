/** The strata of sets: a row belongs to its rarest label, which therefore keeps all of its rows. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { DROPPED_BOX, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import { countNames } from '../../dataset/label-values.ts';
import type { Strata } from './strata.ts';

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
  return {
    names: [...basis.names, basis.task === 'detection' ? '(no boxes)' : '(no labels)'],
    of(values) {
      const { sets, ofRow } = values as LabelSets;
      const ofSet = sets.map(rarestOf);
      return Int32Array.from(ofRow, (set) => ofSet[set] ?? UNLABELLED);
    },
  };
}
