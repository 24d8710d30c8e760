import type { Sharp } from 'sharp';
import { InputError, WinnowError } from '../../../protocol/errors.ts';
import type { Picture, Pixels } from '../embedding.ts';
import { decodeBmp, isBmp } from './bmp.ts';
import { MOST_PIXELS, requireSize, TOO_MANY_PIXELS } from './limits.ts';
import { decodeNetpbm, isNetpbm } from './netpbm.ts';

/** Up to this many pixels a PNG is no larger than a JPEG, and stays crisp when magnified. */
const MOST_PNG_PIXELS = 64 * 64;
const NOT_A_PICTURE = 'the file is not a picture in a known format';

/** JPEG, PNG, GIF, WebP, TIFF and the AVIF family. Only these reach libvips, never its SVG loader. */
const RASTER_SIGNATURE = /^(\xff\xd8|\x89PNG|GIF8|RIFF.{4}WEBP|II[*+]\0|MM\0[*+]|.{4}ftyp)/s;

const formatNames: [RegExp, string][] = [
  [/jpe?g/i, 'JPEG'],
  [/png/i, 'PNG'],
  [/webp/i, 'WebP'],
  [/gif/i, 'GIF'],
  [/tiff/i, 'TIFF'],
  [/heif|avif/i, 'AVIF'],
];

let loading: Promise<typeof import('sharp').default> | undefined;

/** libvips is slow to load, and most datasets have no pictures. */
function loadSharp(): NonNullable<typeof loading> {
  return (loading ??= import('sharp').then(({ default: sharp }) => {
    // Each picture is read once, and cores are shared out between pictures.
    sharp.cache(false);
    sharp.concurrency(1);
    return sharp;
  }));
}

function requireRaster(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new InputError('the file is empty');
  const start = Buffer.from(bytes.subarray(0, 1024)).toString('latin1');
  if (RASTER_SIGNATURE.test(start)) return;
  throw new InputError(/<svg\b/i.test(start) ? 'SVG drawings are not read' : NOT_A_PICTURE);
}

export function requireWhole({ data, width, height, channels }: Pixels): void {
  requireSize(width, height);
  if (data.length !== width * height * channels) {
    throw new InputError(`the pixels do not fill ${width} × ${height}`);
  }
}

/**
 * An upright 8-bit sRGB pipeline of three channels, with transparency flattened on white; the first
 * frame of an animation. Decoding is lazy, so damage shows only once output is asked for: pass
 * whatever either step throws to `pictureFault`.
 */
export async function openPicture(picture: Picture): Promise<Sharp> {
  const sharp = await loadSharp();
  if (!(picture instanceof Uint8Array)) {
    requireWhole(picture);
    const { data, ...raw } = picture;
    return sharp(data, { raw, limitInputPixels: MOST_PIXELS }).toColourspace('srgb');
  }
  if (isBmp(picture)) return openPicture(await decodeBmp(picture));
  if (isNetpbm(picture)) return openPicture(decodeNetpbm(picture));
  requireRaster(picture);
  // Cameras and editors write many harmless oddities that the default level would refuse.
  return sharp(picture, { autoOrient: true, failOn: 'error', limitInputPixels: MOST_PIXELS })
    .flatten({ background: 'white' })
    .toColourspace('srgb');
}

/** Why a picture could not be loaded or decoded, as a clause. */
export function pictureFault(error: unknown): string {
  if (error instanceof WinnowError) return error.message;
  const message = error instanceof Error ? error.message : '';
  if (/pixel limit/i.test(message)) return TOO_MANY_PIXELS;
  if (/unsupported image format/i.test(message)) return NOT_A_PICTURE;
  if (/compression format|decoding plugin/i.test(message)) {
    return 'the picture is compressed in a way that is not read, such as HEIC';
  }
  const format = formatNames.find(([pattern]) => pattern.test(message))?.[1] ?? 'picture';
  const short = /premature end|truncated|end of (stream|file)|not enough data/i.test(message);
  return `the ${format} data ${short ? 'ends early' : 'is damaged'}`;
}

/** Fits inside `side` × `side` and is never enlarged. PNG when small, JPEG otherwise. */
export async function thumbnail(picture: Picture, side: number): Promise<Uint8Array> {
  const pipeline = await openPicture(picture);
  const { width, height } = await pipeline.metadata();
  const scale = Math.min(1, side / Math.max(width, height));
  pipeline.resize(side, side, { fit: 'inside', withoutEnlargement: true });
  const small = Math.round(width * scale) * Math.round(height * scale) <= MOST_PNG_PIXELS;
  return (small ? pipeline.png() : pipeline.jpeg({ quality: 82 })).toBuffer();
}
