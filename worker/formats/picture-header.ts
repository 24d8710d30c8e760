import { rasterFormatOf } from './raster-formats.ts';

/** A picture as its file stores it. */
export interface PictureHeader {
  width: number;
  height: number;
  /** EXIF's, from 1 to 8. From 5 on, the picture is shown with its width and height swapped. */
  orientation: number;
}

/** From a file's bytes, or often just its first. Undefined if these do not tell. */
export async function pictureHeader(content: Uint8Array): Promise<PictureHeader | undefined> {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (bytes.length >= 26 && bytes.toString('latin1', 0, 2) === 'BM' && bytes[14] >= 40)
    return {
      width: bytes.readInt32LE(18),
      height: Math.abs(bytes.readInt32LE(22)),
      orientation: 1,
    };
  if (!rasterFormatOf(bytes)) return undefined;
  const { default: sharp } = await import('sharp');
  return sharp(bytes, { limitInputPixels: false, failOn: 'none' })
    .metadata()
    .then(
      ({ width, height, orientation = 1 }) => ({ width, height, orientation }),
      () => undefined,
    );
}
