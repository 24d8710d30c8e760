import { InputError } from '../../../protocol/errors.ts';
import type { ImageColumn } from '../../formats/table.ts';

export interface Picture {
  bytes: Uint8Array;
  /** What the content calls for, without the dot. */
  extension: string;
}

/** How each kind of file starts, one character a byte. SVG is left out, as it can hold scripts. */
const signatures: Record<string, RegExp> = {
  png: /^\x89PNG/,
  jpg: /^\xff\xd8\xff/,
  gif: /^GIF8[79]a/,
  webp: /^RIFF....WEBP/s,
  tif: /^(II[*+]\0|MM\0[*+])/,
  avif: /^....ftypavi[fs]/s,
  heic: /^....ftyp(hei[cx]|m[is]f1)/s,
  bmp: /^BM.{13}\0\0\0/s,
  ppm: /^P[1-6]\s+(#.*\s+)*\d+\s+\d+\s/,
};

/** sharp has no reader for these, so their signature has to do. */
const unopened = ['bmp', 'ppm'];

/**
 * A row's bytes, if they are a picture. A table can name any file as a picture, and an export that
 * is passed on must not carry a private one along.
 */
export async function readPicture(column: ImageColumn, row: number): Promise<Picture> {
  const bytes = await column.read(row);
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const extension = Object.keys(signatures).find((kind) => signatures[kind].test(head));
  if (extension && (unopened.includes(extension) || (await opens(bytes)))) {
    return { bytes, extension };
  }
  throw new InputError('not a picture');
}

async function opens(bytes: Uint8Array): Promise<boolean> {
  const { default: sharp } = await import('sharp');
  return sharp(bytes, { limitInputPixels: false, failOn: 'none' })
    .metadata()
    .then(
      () => true,
      () => false,
    );
}
