import type { Sharp } from 'sharp';
import { InputError, WinnowError } from '../../../protocol/errors.ts';
import { rasterFormatOf, rasterFormats, type RasterFormat } from '../../formats/raster-formats.ts';
import type { Picture, Pixels } from '../embedding.ts';
import { decodeBmp, isBmp } from './bmp.ts';
import { madeVisible } from './levels.ts';
import { MOST_PIXELS, requireSize, TOO_MANY_PIXELS } from './limits.ts';
import { decodeNetpbm, isNetpbm } from './netpbm.ts';

/** Up to this many pixels a PNG is no larger than a JPEG, and stays crisp when magnified. */
const MOST_PNG_PIXELS = 64 * 64;
const NOT_A_PICTURE = 'the file is not a picture in a known format';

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

const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function requireRaster(file: Buffer): RasterFormat {
  if (file.length === 0) throw new InputError('the file is empty');
  const format = rasterFormatOf(file);
  // sharp's binaries leave out this patented codec.
  if (format?.name === 'HEIC') throw new InputError('HEIC pictures are not read');
  if (format) return format;
  const isSvg = /<svg\b/i.test(file.toString('latin1', 0, 1024));
  throw new InputError(isSvg ? 'SVG drawings are not read' : NOT_A_PICTURE);
}

export function requireWhole({ data, width, height, channels }: Pixels): void {
  requireSize(width, height);
  if (data.length !== width * height * channels) {
    throw new InputError(`the pixels do not fill ${width} × ${height}`);
  }
}

/**
 * An upright 8-bit sRGB pipeline of three channels, as `madeVisible` leaves it; the first frame of
 * an animation. Decoding is mostly lazy, so damage may show only once output is asked for: pass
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
  const { name } = requireRaster(bufferOf(picture));
  // Cameras and editors write many harmless oddities that the default level would refuse.
  const file = sharp(picture, { autoOrient: true, failOn: 'error', limitInputPixels: MOST_PIXELS });
  // A JPEG is opaque and has 8 bits, so its header need not be read twice.
  return (name === 'JPEG' ? file : await madeVisible(file)).toColourspace('srgb');
}

/**
 * Why a picture could not be loaded or decoded, as a clause. Give the picture where it is at hand:
 * libvips has one error buffer, so pictures decoded at the same time get each other's messages.
 */
export function pictureFault(error: unknown, picture?: Picture): string {
  if (error instanceof WinnowError) return error.message;
  const message = error instanceof Error ? error.message : '';
  if (/pixel limit/i.test(message)) return TOO_MANY_PIXELS;
  const file = picture instanceof Uint8Array ? bufferOf(picture) : undefined;
  const format = file
    ? rasterFormatOf(file)
    : rasterFormats.find(({ mention }) => mention.test(message));
  const short = file
    ? format?.endsEarly?.(file)
    : /(premature|unexpected) end|truncated|end of (stream|file)/i.test(message);
  return `the ${format?.name ?? 'picture'} data ${short ? 'ends early' : 'is damaged'}`;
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
