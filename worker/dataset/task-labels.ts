/** Reads the label columns as the task's kind of label. */
import { UNLABELLED, type OpenOptions } from '../../protocol/dataset/dataset.ts';
import { canonicalLabel, type LabelledTask, type Task } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { listed, quoted } from '../../protocol/words.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import { cellText } from './cells.ts';
import { readLabels } from './labels.ts';
import { minusOneIsNoLabel, withoutMinusOne } from './minus-one.ts';
import type { SourceColumn } from './sources/piece.ts';
import type { Sources } from './sources/sources.ts';
import { readNumbers } from './tasks/numbers.ts';
import { readSets } from './tasks/read-sets.ts';
import type { Target } from './tasks/target.ts';

type Reader = (
  columns: SourceColumn[],
  sources: Sources,
  options: OpenOptions,
  splitOfRow: Uint8Array,
) => Target;

const readClasses: Reader = ([column], { rowCount }, _, splitOfRow) => {
  const [written, warnings] = [readLabels(column, rowCount), [] as string[]];
  const labels = minusOneIsNoLabel(written, splitOfRow) ? withoutMinusOne(written) : written;
  if (labels !== written)
    warnings.push(`In ${column.name}, -1 is taken to mean that a row has no label.`);
  if (column.kind === 'text' && column.missingWord) {
    warnings.push(
      `In ${column.name}, ${quoted(column.missingWord)} is taken to mean that a row has no label. If it is a class, give it another name in the file.`,
    );
  }
  if (column.kind === 'text' && column.delimiter) {
    warnings.push(
      `${column.file}: some rows have several labels. Each combination counts as one class.`,
    );
  }
  return { labels, warnings };
};

const readBoxClasses: Reader = ([column], { rowCount, boxes }) => {
  const [positions, ofRow] = [new Map<string, number>(), sharedIntegers(rowCount)];
  for (let row = 0; row < rowCount; row++) {
    const label = canonicalLabel('detection', cellText(column, row));
    if (label !== undefined && !positions.has(label)) positions.set(label, positions.size);
    ofRow[row] = label === undefined ? UNLABELLED : (positions.get(label) as number);
  }
  const labels = { classNames: [...positions.keys()], ofRow, vocabulary: boxes?.classNames };
  return { labels, warnings: [] };
};

const readers: Record<LabelledTask, Reader> = {
  classification: readClasses,
  'multi-label': readSets,
  regression: readNumbers,
  detection: readBoxClasses,
};

export function readTarget(task: Task, ...given: Parameters<Reader>): Target {
  const [columns, { name, rowCount, boxes }] = given;
  if (task === 'detection' && !(boxes && columns[0]?.role === 'label')) {
    throw new InputError(
      boxes
        ? `${name}: for object detection the label is the column of boxes, and no other.`
        : `${name}: there are no boxes in it. For object detection, open a folder or zip of pictures with COCO, YOLO or Pascal VOC annotations.`,
    );
  }
  if (columns.length > 1 && task !== 'multi-label') {
    const names = listed(columns.map((column) => column.name));
    throw new InputError(`${name}: only one column can be the label of a ${task}, not ${names}.`);
  }
  if (task !== 'none' && columns.length > 0) return readers[task](...given);
  const ofRow = sharedIntegers(rowCount).fill(UNLABELLED);
  const labels = { classNames: [], ofRow, ...(task === 'multi-label' && { vocabulary: [] }) };
  return { labels, warnings: [] };
}
