import type { Picture } from '../embedding.ts';
import { openPicture } from '../images/decode.ts';
import type { PictureSettings, Size } from './picture-settings.ts';

function resized({ width, height }: Size, resize: PictureSettings['resize']): Size {
  if (typeof resize !== 'number') return resize ?? { width, height };
  const shorter = Math.min(width, height);
  return {
    width: Math.floor((resize * width) / shorter),
    height: Math.floor((resize * height) / shorter),
  };
}

/**
 * Interleaved RGB bytes of the size that the model sees. Sizes and offsets round as they do in
 * Transformers, and a picture smaller than the crop gets a black border as it does there.
 */
export async function cropPicture(
  picture: Picture,
  { resize, kernel, crop }: PictureSettings,
): Promise<Uint8Array> {
  const pipeline = await openPicture(picture);
  const size = resized((await pipeline.metadata()).autoOrient, resize);
  const left = Math.floor((size.width - crop.width) / 2);
  const top = Math.floor((size.height - crop.height) / 2);
  const width = Math.min(size.width, crop.width);
  const height = Math.min(size.height, crop.height);
  pipeline
    .resize({ ...size, fit: 'fill', kernel, fastShrinkOnLoad: false })
    .extract({ left: Math.max(left, 0), top: Math.max(top, 0), width, height });
  if (width < crop.width || height < crop.height) {
    const border = { left: Math.max(-left, 0), top: Math.max(-top, 0) };
    const right = crop.width - width - border.left;
    const bottom = crop.height - height - border.top;
    pipeline.extend({ ...border, right, bottom, background: 'black' });
  }
  return pipeline.raw().toBuffer();
}
