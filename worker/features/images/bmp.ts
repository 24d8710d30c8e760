import { InputError } from '../../../protocol/errors.ts';
import type { Pixels } from '../embedding.ts';
import { MOST_PIXELS, requireSize } from './limits.ts';

const HEADER_BYTES = 54;

export function isBmp(bytes: Uint8Array): boolean {
  return bytes[0] === 0x42 && bytes[1] === 0x4d;
}

/** A fourth byte is dropped: most writers leave it zero, which is not meant as transparent. */
export async function decodeBmp(bytes: Uint8Array): Promise<Pixels> {
  if (bytes.length < HEADER_BYTES) throw new InputError('the BMP data ends early');
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const hasLongSizes = file.readUInt32LE(14) >= 40;
  if (hasLongSizes) requireSize(file.readInt32LE(18), Math.abs(file.readInt32LE(22)));
  const { decode } = await import('bmp-ts');
  try {
    const options = { toRGBA: true, maxResolutionInMP: MOST_PIXELS / 1e6 };
    const { data: rgba, width, height } = decode(file, options);
    const data = new Uint8Array(3 * width * height);
    for (let from = 0, to = 0; to < data.length; from += 4) {
      data[to++] = rgba[from];
      data[to++] = rgba[from + 1];
      data[to++] = rgba[from + 2];
    }
    return { data, width, height, channels: 3 };
  } catch (error) {
    const short = /too short|past the end|out of range|outside buffer/.test(String(error));
    throw new InputError(`the BMP data ${short ? 'ends early' : 'is damaged or of a rare kind'}`);
  }
}
