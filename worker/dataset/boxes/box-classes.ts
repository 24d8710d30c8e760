import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import { sharedIntegers } from '../../compute/matrix.ts';
import type { Boxes } from './boxes.ts';

/**
 * Each box's position in `names`. `values` are those of `pictures`, or else of every source row. A
 * box that is dropped, or in another picture, is `UNLABELLED`.
 */
export function boxClasses(
  { sets, ofRow }: LabelSets,
  { starts }: Boxes,
  pictures?: Int32Array,
): Int32Array {
  const classes = sharedIntegers(starts[starts.length - 1]).fill(UNLABELLED);
  ofRow.forEach((set, at) => {
    const picture = pictures ? pictures[at] : at;
    const own = sets[set]?.slice(0, starts[picture + 1] - starts[picture]);
    if (own) classes.set(own, starts[picture]);
  });
  return classes;
}

/** For each box, the source row of its picture. */
export function picturesOfBoxes({ starts }: Boxes): Int32Array {
  const pictures = new Int32Array(starts[starts.length - 1]);
  for (let row = 0; row + 1 < starts.length; row++)
    pictures.fill(row, starts[row], starts[row + 1]);
  return pictures;
}
