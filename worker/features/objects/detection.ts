import { needsEmbedding, type Dataset } from '../../dataset/dataset.ts';
import type { CachedWork } from '../embedded.ts';
import type { Features } from '../features.ts';
import { boxFeatures } from './box-features.ts';
import { boxedPictures, objectDataset } from './dataset.ts';
import { pooledFeatures } from './pooled.ts';
import { withSizes } from './sizes.ts';

/** Adds the boxes to the features of whole pictures. Vectors that the curator gave stay as they are. */
export async function detectionFeatures(
  work: CachedWork,
  pictures: Dataset,
  whole: Features,
): Promise<Features> {
  const source = await withSizes(work, boxedPictures(pictures));
  const dataset = objectDataset(pictures, source);
  const features = await boxFeatures(work, dataset, source);
  const isPooled = needsEmbedding(pictures) === 'image' && features.rows.length > 0;
  const objects = { dataset, features, boxes: source.boxes, pictureOf: source.pictureOf };
  return { ...(isPooled ? await pooledFeatures(work, pictures, whole, objects) : whole), objects };
}
