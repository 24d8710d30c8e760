/** What the crops show. They are embedded a stretch at a time, and only leading components are kept. */
import type { Exclusion } from '../../../protocol/dataset/dataset.ts';
import type { Tensor } from '../../compute/device.ts';
import { Job } from '../../compute/job.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { groupRows, positions, rowsWhere } from '../../compute/order.ts';
import { principalAxes, project } from '../../compute/projection.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { embedContent, type CachedWork, type Content } from '../embedded.ts';
import type { Encoder } from '../encoders/encoder.ts';
import { momentsOver, scaleInto } from '../passes.ts';
import { vectorBlock } from '../vectors.ts';
import { cropDigests, cropsOf, cropStamps, type BoxedPictures } from './crops.ts';
import { describeCrops } from './describe-crops.ts';
import { fittedPositions } from './parts.ts';

export const LOOK_COLUMNS = 254;
const STRETCH_BOXES = 16_384;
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
    encode(work, encoder, some) {
      const wanted = some.map((at) => boxes[at]);
      return encoder.embedPictures(work, cropsOf(source, wanted));
    },
    explain: (_at, fault) => fault,
  };
}

/** Each stretch has pictures from all over the dataset, so the first is a sample of it. */
function stretchesOf({ pictureOf }: BoxedPictures, boxes: Int32Array, size: number): Int32Array[] {
  const count = Math.ceil(boxes.length / size);
  const stretchOf = pictureOf.map((picture) => picture % count);
  return groupRows(boxes, stretchOf, count).filter(({ length }) => length > 0);
}

/** Projects embeddings on the principal axes of the first that it is given. */
class Reducer {
  private means: Float64Array | undefined;
  private axes: Tensor | undefined;

  /** Changes `vectors`. `fitted` are those of its rows that may choose the axes. */
  async reduce(work: CachedWork, vectors: Matrix, fitted: Int32Array): Promise<Matrix> {
    const means = (this.means ??= (await momentsOver(work, vectors, fitted)).means);
    await scaleInto(work, vectors, { means, factors: means.map(() => 1) }, vectors, 0);
    const count = Math.min(LOOK_COLUMNS, vectors.columns, fitted.length);
    const view = { matrix: vectors, rows: fitted };
    this.axes ??= await principalAxes(work, { view, count, iterations: AXES_ITERATIONS });
    return project(work, { matrix: vectors }, this.axes);
  }
}

export interface Looking {
  objects: Dataset;
  source: BoxedPictures;
  /** Ascending. Each shows a part of its picture. */
  boxes: Int32Array;
  encoder: Encoder | undefined;
  /** About how many boxes are embedded at a time. */
  stretch?: number;
}

/** Fills the first columns of each box's row of `into`, and gives the boxes that could not be read. */
export async function fillLooks(
  work: CachedWork,
  { objects, source, boxes: all, encoder, stretch = STRETCH_BOXES }: Looking,
  into: Matrix,
): Promise<Exclusion[]> {
  const stage = encoder ? `Embedding the boxes with ${encoder.name}` : 'Describing the boxes';
  const quiet = { ...work, job: new Job(undefined, work.job.flag) };
  const [reducer, unread] = [new Reducer(), [] as Exclusion[]];
  let done = 0;
  for (const boxes of stretchesOf(source, all, stretch)) {
    const report = (_stage: string, fraction: number): void =>
      work.job.progress(stage, (done + fraction * boxes.length) / all.length);
    const embedding = { ...work, job: new Job(report, work.job.flag) };
    const vectors = await embedContent(
      embedding,
      cropContent(source, boxes),
      encoder,
      boxes.length,
    );
    done += boxes.length;
    for (const [at, reason] of vectors.faults ?? []) unread.push({ row: boxes[at], reason });
    const usable = rowsWhere(positions(boxes.length), (at) => !vectors.faults?.has(at));
    if (usable.length === 0) continue;
    const [matrix, rows] = [
      (await vectorBlock(quiet, vectors)).values(usable),
      usable.map((at) => boxes[at]),
    ];
    const reduced = await reducer.reduce(quiet, matrix, fittedPositions(objects, rows));
    rows.forEach((box, at) => rowOf(into, box).set(rowOf(reduced, at)));
  }
  return unread;
}
