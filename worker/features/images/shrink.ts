import type { Picture, Pixels } from '../embedding.ts';
import { openPicture, requireWhole } from './decode.ts';
import { decodeSmallPng } from './small-png.ts';

/**
 * The whole picture with each side squeezed to at most `side`; a shorter side is left as it is.
 * Large JPEG and WebP files are shrunk as they are decoded.
 */
export async function shrink(picture: Picture, side: number): Promise<Pixels> {
  if (picture instanceof Uint8Array) {
    const small = decodeSmallPng(picture, side);
    if (small) return small;
  } else if (Math.max(picture.width, picture.height) <= side) {
    requireWhole(picture);
    // A view would take its whole buffer along to a thread.
    return { ...picture, data: new Uint8Array(picture.data) };
  }
  const { data, info } = await (
    await openPicture(picture)
  )
    .resize(side, side, { fit: 'fill', withoutEnlargement: true, fastShrinkOnLoad: false })
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { data: new Uint8Array(data), width: info.width, height: info.height, channels: 3 };
}
