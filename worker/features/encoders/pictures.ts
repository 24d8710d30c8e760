import { isCancelled } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import type { Embedding, Picture, Pictures } from '../embedding.ts';
import { pictureFault } from '../images/decode.ts';
import { cropPicture } from './crop.ts';
import type { PictureSettings } from './picture-settings.ts';
import { embedPictureBatch, probePictures, type PictureShape } from './picture-tasks.ts';
import { batchTokens, runBatches, withModelThreads } from './runner.ts';
import { emptyEmbedding, placeVectors, withSortedFaults } from './vectors.ts';

/** DINOv2's patch, the smallest in common use, so a picture's cost is not underestimated. */
const PIXELS_PER_TOKEN = 14 * 14;
/** Decoding a large photograph takes longer than a small model does. */
const MOST_BATCH_PICTURES = 8;

function batchSize({ model, crop }: PictureSettings): number {
  const fitting = (batchTokens(model) * PIXELS_PER_TOKEN) / (crop.width * crop.height);
  return Math.max(1, Math.min(MOST_BATCH_PICTURES, Math.floor(fitting)));
}

export function pictureEmbedder(
  settings: PictureSettings,
  stage: string,
): (work: Work, pictures: Pictures) => Promise<Embedding> {
  let shape: PictureShape | undefined;
  return (work, pictures) =>
    withModelThreads(work, settings.model, async ({ compute, job }) => {
      job.progress(stage, 0);
      shape ??= await compute.run(probePictures, settings, job);
      const framing = pictures.areCrops ? { ...settings, resize: settings.crop } : settings;
      const embedding = emptyEmbedding(pictures.count, shape.width);
      const batches = spans(pictures.count, shape.fixedRows ?? batchSize(settings));
      await runBatches({ compute, job }, stage, batches, async ({ start, end }) => {
        const rows: number[] = [];
        const crops: Uint8Array[] = [];
        for (let row = start; row < end; row++) {
          job.throwIfCancelled();
          let picture: Picture | undefined;
          try {
            picture = await pictures.load(row);
            crops.push(await cropPicture(picture, framing));
            rows.push(row);
          } catch (error) {
            if (isCancelled(error)) throw error;
            embedding.faults.set(row, pictureFault(error, picture));
          }
        }
        if (rows.length === 0) return;
        const vectors = await compute.run(embedPictureBatch, { settings, crops }, job);
        placeVectors(embedding, rows, vectors);
      });
      return withSortedFaults(embedding);
    });
}
