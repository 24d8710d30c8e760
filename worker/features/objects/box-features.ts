/** Each box's features: what its crop shows, and the size that resizing the crop loses. */
import type { Exclusion } from '../../../protocol/dataset/dataset.ts';
import { builtInFeatures } from '../../../protocol/dataset/encoders.ts';
import { counted } from '../../../protocol/words.ts';
import { createMatrix, rowOf } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import { otherRows } from '../../compute/order.ts';
import { boxAt } from '../../dataset/boxes/boxes.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { CachedWork } from '../embedded.ts';
import type { Features } from '../features.ts';
import { chosenEncoder } from '../plan.ts';
import type { BoxedPictures } from './crops.ts';
import { fillLooks, LOOK_COLUMNS } from './looks.ts';
import { featuresOfParts, type Part } from './parts.ts';
import { boxFault, relativeSize } from './regions.ts';

/** Together they are as wide as models see, so no job has to make a narrower copy. */
const PARTS: Part[] = [
  { columns: LOOK_COLUMNS, share: 0.8, scaling: 'shared' },
  { columns: 2, share: 0.2, scaling: 'shared' },
];
const WIDTH = LOOK_COLUMNS + 2;
/** Smaller sides count as this, so that a sliver is not far from everything. */
const LEAST_SIDE = 0.002;

function withoutOneObject({ boxes, pictureOf }: BoxedPictures): Exclusion[] {
  const found: Exclusion[] = [];
  for (let row = 0; row < pictureOf.length; row++) {
    const [width, height] = boxes.sizes.subarray(2 * pictureOf[row]);
    const isCrowd = boxes.crowds?.has(row);
    const reason = isCrowd
      ? 'the box surrounds a crowd'
      : boxFault(boxAt(boxes, row), { width, height });
    if (reason) found.push({ row, reason });
  }
  return found;
}

function unusableWarnings({ pictures, pictureOf }: BoxedPictures, excluded: Exclusion[]): string[] {
  if (excluded.length === 0) return [];
  const [{ row, reason }] = excluded;
  return [
    `${counted(excluded.length, 'box is', 'boxes are')} left off the map and out of the checks (in ${pictures.values[pictureOf[row]]}, ${reason}).`,
  ];
}

/** For `objects`, the dataset of the boxes of `source`. */
export async function boxFeatures(
  work: CachedWork,
  objects: Dataset,
  source: BoxedPictures,
): Promise<Features> {
  const { name, rowCount } = objects.sources;
  requireMemory(4 * rowCount * WIDTH, `${name}: describing ${counted(rowCount, 'box', 'boxes')}`);
  const others = (some: Exclusion[]): Int32Array =>
    otherRows(
      Int32Array.from(some, ({ row }) => row),
      rowCount,
    );
  const [encoder, all] = [await chosenEncoder(objects, true), createMatrix(rowCount, WIDTH)];
  const unshown = withoutOneObject(source);
  const unread = await fillLooks(work, { objects, source, boxes: others(unshown), encoder }, all);
  const excluded = unshown.concat(unread).sort((a, b) => a.row - b.row);

  const rows = others(excluded);
  const matrix = { ...all, rows: rows.length, data: all.data.subarray(0, rows.length * WIDTH) };
  rows.forEach((box, at) => {
    all.data.copyWithin(at * WIDTH, box * WIDTH, (box + 1) * WIDTH);
    const { width, height } = relativeSize(source.boxes, box, source.pictureOf[box]);
    const size = [width, height].map((side) => Math.log(Math.max(LEAST_SIDE, side)));
    rowOf(matrix, at).set(size, LOOK_COLUMNS);
  });
  return {
    ...(await featuresOfParts(work, objects, { name: 'boxes', rows, matrix, parts: PARTS })),
    excluded,
    description: `${encoder?.name ?? builtInFeatures('image')} (from each box's crop), and its size`,
    warnings: unusableWarnings(source, excluded),
  };
}
