import { inflateSync } from 'node:zlib';
import type { Pixels } from '../embedding.ts';

/** The signature, then the length and name of the header chunk. */
const START = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const FIRST_CHUNK = 33;
/** Chunks that do not change what libvips would give. */
const IGNORED = new Set(['tEXt', 'tIME', 'pHYs', 'bKGD', 'sRGB', 'gAMA', 'cHRM']);

function compressedData(file: Buffer): Buffer | undefined {
  const parts: Buffer[] = [];
  for (let at = FIRST_CHUNK; at + 12 <= file.length;) {
    const end = at + 8 + file.readUInt32BE(at);
    const name = file.toString('latin1', at + 4, at + 8);
    if (name === 'IEND') return parts.length === 1 ? parts[0] : Buffer.concat(parts);
    if (name === 'IDAT') parts.push(file.subarray(at + 8, end));
    else if (!IGNORED.has(name)) return undefined;
    at = end + 4;
  }
  return undefined;
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}

function unfilter(lines: Uint8Array, { data, width, height, channels }: Pixels): boolean {
  const stride = width * channels;
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    const filter = lines[from++];
    if (filter > 4) return false;
    for (let x = 0; x < stride; x++, to++) {
      const left = x >= channels ? data[to - channels] : 0;
      const up = y > 0 ? data[to - stride] : 0;
      let predicted = 0;
      if (filter === 1) predicted = left;
      else if (filter === 2) predicted = up;
      else if (filter === 3) predicted = (left + up) >> 1;
      else if (filter === 4) {
        predicted = paeth(left, up, x >= channels && y > 0 ? data[to - stride - channels] : 0);
      }
      data[to] = lines[from++] + predicted;
    }
  }
  return true;
}

/**
 * A short cut for plain 8-bit grey or RGB PNGs within `side` × `side`, on which a libvips
 * pipeline costs far more than the decoding. Anything else, damage included, gives undefined
 * and is libvips's to judge.
 */
export function decodeSmallPng(bytes: Uint8Array, side: number): Pixels | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < FIRST_CHUNK || START.compare(file, 0, START.length) !== 0) return undefined;
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const [depth, colourType, compression, filtering, interlace] = file.subarray(24, 29);
  if (Math.min(width, height) < 1 || Math.max(width, height) > side) return undefined;
  if (depth !== 8 || (colourType !== 0 && colourType !== 2)) return undefined;
  if (compression !== 0 || filtering !== 0 || interlace !== 0) return undefined;
  const compressed = compressedData(file);
  if (!compressed) return undefined;

  const channels = colourType === 0 ? 1 : 3;
  const length = height * (1 + width * channels);
  let lines: Buffer;
  try {
    lines = inflateSync(compressed, { maxOutputLength: length, chunkSize: length + 64 });
  } catch {
    return undefined;
  }
  const pixels: Pixels = { data: new Uint8Array(length - height), width, height, channels };
  return lines.length === length && unfilter(lines, pixels) ? pixels : undefined;
}
