/** A new edit is held to the boxes that the pictures have. A saved one may no longer fit them. */
import type { Edit } from '../../../protocol/dataset/edits.ts';
import { UsageError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import { boxesOf, boxKeys, classesIn, type LabelledRows } from './box-edits.ts';
import type { Boxes } from './boxes.ts';

function boxCount({ starts }: Boxes, row: number): number {
  if (row >= starts.length - 1) throw new UsageError(`There is no row ${row}.`);
  return starts[row + 1] - starts[row];
}

function checkLists(boxes: Boxes, { relabel = [] }: Edit): void {
  for (const { rows, label } of relabel) {
    const given = classesIn(label)?.length;
    const row = rows.find((each) => boxCount(boxes, each) !== given);
    if (row === undefined) continue;
    const has = `The picture in row ${row} has ${counted(boxCount(boxes, row), 'box', 'boxes')}`;
    throw new UsageError(
      given === undefined
        ? `${has}, and no class of its own. Relabel its boxes in the object view, or give a list with the class of each, such as ["cat",null,"dog"].`
        : `${has}, but the list has ${counted(given, 'entry', 'entries')}. Give each box's class, or null to drop it. Winnow cannot add a box.`,
    );
  }
}

/** The edit as the history keeps it, with a key for each box. The same object if it names none. */
export function recordedEdit(dataset: LabelledRows, edit: Edit): Edit {
  const boxes = boxesOf(dataset);
  if (!boxes && edit.boxes) throw new UsageError(`${dataset.sources.name} has no boxes to edit.`);
  if (boxes) checkLists(boxes, edit);
  if (!boxes || !edit.boxes) return edit;
  const keys = new Map<number, string[]>();
  const keyed = edit.boxes.map((each) => {
    const [{ row, box }, count] = [each, boxCount(boxes, each.row)];
    if (box >= count) {
      throw new UsageError(
        `The picture in row ${row} has no box ${box}: it has ${counted(count, 'box', 'boxes')}, numbered from 0.`,
      );
    }
    const own = keys.get(row) ?? boxKeys(boxes, row);
    keys.set(row, own);
    return { ...each, key: own[box] };
  });
  return { ...edit, boxes: keyed };
}
