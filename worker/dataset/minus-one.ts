import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import type { Labels } from './labels.ts';

/** -1, 0 and 1 are a scale of sentiment. With a further class, -1 stands apart from the count. */
const FEWEST_COUNTED_CLASSES = 3;

/**
 * Whether -1 means "no label", as it does in Hugging Face's test splits and in scikit-learn's
 * semi-supervised data, rather than a class, as it does in -1 and +1.
 */
export function minusOneIsNoLabel({ classNames, ofRow }: Labels, splitOfRow: Uint8Array): boolean {
  const minusOne = classNames.indexOf('-1');
  if (minusOne < 0) return false;
  const others = classNames.toSpliced(minusOne, 1);
  if (others.length === 0) return true;
  if (others.some((name) => Number(name) < 0) || others.length === 1) return false;
  const countFromZero = others.every((name, at) => name === String(at));
  if (countFromZero && others.length >= FEWEST_COUNTED_CLASSES) return true;
  return !ofRow.some((label, row) => label === minusOne && splitOfRow[row] === 0);
}

export function withoutMinusOne({ classNames, ofRow }: Labels): Labels {
  const gone = classNames.indexOf('-1');
  const renumbered = sharedIntegers(ofRow.length);
  ofRow.forEach((label, row) => {
    renumbered[row] = label === gone ? UNLABELLED : label > gone ? label - 1 : label;
  });
  return { classNames: classNames.toSpliced(gone, 1), ofRow: renumbered };
}
