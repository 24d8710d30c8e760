/** Each box's features: what its crop shows, and the size that resizing the crop loses. */
import type { Exclusion } from '../../../protocol/dataset/dataset.ts';
import { builtInFeatures } from '../../../protocol/dataset/encoders.ts';
import { counted } from '../../../protocol/words.ts';
import type { Tensor } from '../../compute/device.ts';
import { Job } from '../../compute/job.ts';
import { createMatrix, rowOf, type Matrix } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import { groupRows, otherRows, positions } from '../../compute/order.ts';
import { principalAxes, project } from '../../compute/projection.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { embedContent, type CachedWork, type Content } from '../embedded.ts';
import type { Features } from '../features.ts';
import { momentsOver, scaleInto } from '../passes.ts';
import { chosenEncoder } from '../plan.ts';
import { cropDigests, cropsOf, cropStamps, type BoxedPictures } from './crops.ts';
import { describeCrops } from './describe-crops.ts';
import { featuresOfParts, fittedPositions, type Part } from './parts.ts';
import { relativeSize } from './regions.ts';

/** Together they are as wide as models see, so no job has to make a narrower copy. */
export const LOOKS: Part = { columns: 254, share: 0.8, scaling: 'shared' };
const SIZE: Part = { columns: 2, share: 0.2, scaling: 'shared' };
/** Boxes are embedded about so many at a time, and only their leading components are kept. */
const STRETCH_BOXES = 16_384;
/** Smaller sides count as this, so that a sliver is not far from everything. */
const LEAST_SIDE = 0.002;
const AXES_ITERATIONS = 4;

function cropContent(source: BoxedPictures, boxes: Int32Array): Content {
  return {
    name: 'crops 1',
    identify: ({ start, end }) => cropStamps(source, boxes.subarray(start, end)),
    builtIn: (work) => describeCrops(work, source, boxes),
    async digests(job) {
      const digestOf = await cropDigests(source, job);
      return (at) => digestOf(boxes[at]);
    },
    encode: (work, encoder, some) =>
      encoder.embedPictures(
        work,
        cropsOf(
          source,
          some.map((at) => boxes[at]),
        ),
      ),
    explain: (at, fault) => `${source.pictures.values[source.pictureOf[boxes[at]]]}: ${fault}`,
  };
}

/** Each stretch has pictures from all over the dataset, so the first is a sample of it. */
function stretchesOf({ pictureOf }: BoxedPictures): Int32Array[] {
  const count = Math.ceil(pictureOf.length / STRETCH_BOXES);
  const stretchOf = pictureOf.map((picture) => picture % count);
  return groupRows(positions(pictureOf.length), stretchOf, count).filter(
    ({ length }) => length > 0,
  );
}

/** Projects embeddings on the principal axes of the first that it is given. */
class Reducer {
  private means: Float64Array | undefined;
  private axes: Tensor | undefined;

  /** Changes `vectors`. `fitted` are those of its rows that may choose the axes. */
  async reduce(work: CachedWork, vectors: Matrix, fitted: Int32Array): Promise<Matrix> {
    const means = (this.means ??= (await momentsOver(work, vectors, fitted)).means);
    await scaleInto(work, vectors, { means, factors: means.map(() => 1) }, vectors, 0);
    const count = Math.min(LOOKS.columns, vectors.columns, fitted.length);
    const view = { matrix: vectors, rows: fitted };
    this.axes ??= await principalAxes(work, { view, count, iterations: AXES_ITERATIONS });
    return project(work, { matrix: vectors }, this.axes);
  }
}

/** For `objects`, the dataset of the boxes of `source`. */
export async function boxFeatures(
  work: CachedWork,
  objects: Dataset,
  source: BoxedPictures,
): Promise<Features> {
  const [{ name, rowCount }, width] = [objects.sources, LOOKS.columns + SIZE.columns];
  requireMemory(4 * rowCount * width, `${name}: describing ${counted(rowCount, 'box', 'boxes')}`);
  const encoder = await chosenEncoder(objects, true);
  const stage = encoder ? `Embedding the boxes with ${encoder.name}` : 'Describing the boxes';
  const [all, reducer] = [createMatrix(rowCount, width), new Reducer()];
  const excluded: Exclusion[] = [];
  let done = 0;
  for (const boxes of stretchesOf(source)) {
    const report = (_stage: string, fraction: number): void =>
      work.job.progress(stage, (done + fraction * boxes.length) / rowCount);
    const embedding = { ...work, job: new Job(report, work.job.flag) };
    const content = cropContent(source, boxes);
    const vectors = await embedContent(embedding, content, encoder, boxes.length);
    done += boxes.length;
    for (const [at, reason] of vectors.faults ?? []) excluded.push({ row: boxes[at], reason });
    const usable = positions(boxes.length).filter((at) => !vectors.faults?.has(at));
    if (usable.length === 0) continue;
    const matrix = createMatrix(usable.length, vectors.width);
    usable.forEach((at, row) =>
      rowOf(matrix, row).set(vectors.values.subarray(at * vectors.width, (at + 1) * vectors.width)),
    );
    const rows = usable.map((at) => boxes[at]);
    const quiet = { ...work, job: new Job(undefined, work.job.flag) };
    const reduced = await reducer.reduce(quiet, matrix, fittedPositions(objects, rows));
    rows.forEach((box, at) => {
      const { width, height } = relativeSize(source.boxes, box, source.pictureOf[box]);
      const size = [width, height].map((side) => Math.log(Math.max(LEAST_SIDE, side)));
      rowOf(all, box).set(rowOf(reduced, at));
      rowOf(all, box).set(size, LOOKS.columns);
    });
  }

  excluded.sort((a, b) => a.row - b.row);
  const rows = otherRows(
    Int32Array.from(excluded, ({ row }) => row),
    rowCount,
  );
  rows.forEach((box, at) => all.data.copyWithin(at * width, box * width, (box + 1) * width));
  const matrix = { ...all, rows: rows.length, data: all.data.subarray(0, rows.length * width) };
  const parts = [LOOKS, SIZE];
  return {
    ...(await featuresOfParts(work, objects, { name: 'boxes', rows, matrix, parts })),
    excluded,
    description: `${encoder?.name ?? builtInFeatures('image')} (from each box's crop), and its size`,
    warnings: excluded
      .slice(0, 1)
      .map(
        ({ reason }) =>
          `${counted(excluded.length, 'box has', 'boxes have')} no crop, so no class is checked there (in ${reason}).`,
      ),
  };
}
