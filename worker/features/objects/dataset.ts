/** A detection dataset with a row for each box. */
import { splits, type Role } from '../../../protocol/dataset/dataset.ts';
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { boxClasses, picturesOfBoxes } from '../../dataset/boxes/box-classes.ts';
import { needsEmbedding, pictureColumn, type Dataset } from '../../dataset/dataset.ts';
import { labelValues } from '../../dataset/label-values.ts';
import type { SourceColumn } from '../../dataset/sources/piece.ts';
import type { Column } from '../../formats/table.ts';
import { cropFile, cropStamps, type BoxedPictures } from './crops.ts';

export function boxedPictures(dataset: Dataset): BoxedPictures {
  const [{ name, boxes }, pictures] = [dataset.sources, pictureColumn(dataset)];
  if (!boxes || pictures?.kind !== 'image')
    throw new InputError(`${name}: object detection needs pictures and their boxes.`);
  return { pictures, boxes, pictureOf: picturesOfBoxes(boxes) };
}

/** Each box's position in its picture's list, and its place and size in pixels. */
function placeColumns({ boxes, pictureOf }: BoxedPictures): Column[] {
  const pixels = (box: number, edge: number): number =>
    boxes.edges[4 * box + edge] * boxes.sizes[2 * pictureOf[box] + (edge % 2)];
  const measures: Record<string, (box: number) => number> = {
    box: (box) => box - boxes.starts[pictureOf[box]],
    left: (box) => pixels(box, 0),
    top: (box) => pixels(box, 1),
    width: (box) => pixels(box, 2) - pixels(box, 0),
    height: (box) => pixels(box, 3) - pixels(box, 1),
  };
  return Object.entries(measures).map(([name, measure]) => ({
    kind: 'number',
    name,
    values: new Float64Array(pictureOf.length).map((_, box) => Math.round(measure(box))),
  }));
}

/**
 * A classification dataset whose row b is box b, with its crop as the picture, its picture's split,
 * and its picture as the group. It has the labels that `dataset` has, in which a dropped box has none.
 */
export function objectDataset(dataset: Dataset, source = boxedPictures(dataset)): Dataset {
  const { pictures, boxes, pictureOf } = source;
  const values = labelValues('detection', dataset.labels) as LabelSets;
  const [ofRow, rowCount] = [boxClasses(values, boxes), pictureOf.length];
  const splitOfRow = Uint8Array.from(pictureOf, (picture) => dataset.splitOfRow[picture]);
  const text = (name: string, cell: (box: number) => string | null): Column => ({
    kind: 'text',
    name,
    values: Array.from({ length: rowCount }, (_, box) => cell(box)),
  });
  const roles = new Map<SourceColumn, Role>();
  const add = (role: Role, column: Column): unknown =>
    roles.set(
      { ...column, file: dataset.sources.name, alone: false, named: true, fromLabelsFile: false },
      role,
    );

  add('image', {
    kind: 'image',
    name: 'crop',
    values: new Array<null>(rowCount).fill(null),
    read: (box) => cropFile(source, box),
    stamp: async (box) => (await cropStamps(source, [box]))[0],
  });
  add(
    'label',
    text('class', (box) => values.names[ofRow[box]] ?? null),
  );
  add('group', { kind: 'number', name: 'picture', values: Float64Array.from(pictureOf) });
  add(
    'ignore',
    text('file', (box) => pictures.values[pictureOf[box]]),
  );
  for (const column of placeColumns(source)) add('ignore', column);
  if (splitOfRow.some(Boolean))
    add(
      'split',
      text('split', (box) => splits[splitOfRow[box]]),
    );

  const [{ name, files }, columns] = [dataset.sources, [...roles.keys()]];
  const splitColumn = columns.find((column) => roles.get(column) === 'split');
  return {
    sources: { name, files, rowCount, columns, splitColumn, stack: undefined, warnings: [] },
    options: needsEmbedding(dataset) === 'image' ? { encoder: dataset.options.encoder } : {},
    roles,
    chosen: new Set(columns),
    label: 'class',
    task: 'classification',
    labels: { classNames: values.names, ofRow },
    splitOfRow,
    trainingRows: rowsWhere(positions(rowCount), (box) => splitOfRow[box] === 0),
    warnings: [],
  };
}
