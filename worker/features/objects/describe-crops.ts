/** The built-in features of crops. A thread is given a whole picture, and cuts all of its boxes. */
import { isCancelled } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import { createMatrix, rowOf, type Matrix } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { boxAt } from '../../dataset/boxes/boxes.ts';
import type { Embedding, Pixels } from '../embedding.ts';
import { runBatches } from '../encoders/runner.ts';
import { pictureFault } from '../images/decode.ts';
import { describePixels, DESCRIPTION_LENGTH } from '../images/describe.ts';
import { SIDE } from '../images/planes.ts';
import { decoded, type BoxedPictures } from './crops.ts';
import { regionOf, type Region } from './regions.ts';

/** For each of `count` cells that share `length` pixels: where it starts, and last where they end. */
function cellEdges(from: number, length: number, count: number): Int32Array {
  return new Int32Array(count + 1).map((_, at) => from + Math.round((at * length) / count));
}

/** The region with each side squeezed to at most `SIDE`, by the means of blocks of pixels. */
function squeezed({ data: whole, width: stride }: Pixels, region: Region): Pixels {
  const [width, height] = [Math.min(SIDE, region.width), Math.min(SIDE, region.height)];
  const across = cellEdges(region.left, region.width, width);
  const down = cellEdges(region.top, region.height, height);
  const data = new Uint8Array(3 * width * height);
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let line = down[y]; line < down[y + 1]; line++) {
        const end = 3 * (line * stride + across[x + 1]);
        for (let at = 3 * (line * stride + across[x]); at < end; at += 3) {
          red += whole[at];
          green += whole[at + 1];
          blue += whole[at + 2];
        }
      }
      const share = 1 / ((down[y + 1] - down[y]) * (across[x + 1] - across[x]));
      data[cell++] = red * share + 0.5;
      data[cell++] = green * share + 0.5;
      data[cell++] = blue * share + 0.5;
    }
  }
  return { data, width, height, channels: 3 };
}

interface Cutting {
  picture: Pixels;
  regions: [row: number, region: Region][];
  into: Matrix;
}

const describeRegions = defineTask(
  import.meta.url,
  'describe-regions',
  ({ picture, regions, into }: Cutting, { job }) => {
    for (const [row, region] of regions) {
      job.throwIfCancelled();
      describePixels(squeezed(picture, region), rowOf(into, row));
    }
  },
);

/** A row for each of the `wanted` boxes. */
export async function describeCrops(
  work: Work,
  source: BoxedPictures,
  wanted: Int32Array,
): Promise<Embedding> {
  const into = createMatrix(wanted.length, DESCRIPTION_LENGTH);
  const [faults, rowsOfPicture] = [new Map<number, string>(), new Map<number, number[]>()];
  wanted.forEach((box, row) => {
    const picture = source.pictureOf[box];
    if (!rowsOfPicture.get(picture)?.push(row)) rowsOfPicture.set(picture, [row]);
  });
  await runBatches(work, 'Describing the boxes', [...rowsOfPicture], async ([at, rows]) => {
    const picture = await decoded(source, at).catch((error: unknown) => {
      if (isCancelled(error)) throw error;
      for (const row of rows) faults.set(row, pictureFault(error));
    });
    if (!picture) return;
    const regions = rows.map((row): [number, Region] => [
      row,
      regionOf(boxAt(source.boxes, wanted[row]), picture),
    ]);
    await work.compute.run(describeRegions, { picture, regions, into }, work.job);
  });
  for (const row of faults.keys()) rowOf(into, row).fill(NaN);
  return { matrix: into, faults };
}
