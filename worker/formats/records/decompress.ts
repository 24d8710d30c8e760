import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { decodeLz4Frames } from './lz4-frame.ts';

export type Codec = CompressionCodec | 'LZ4_FRAME';

/** The most that one byte can expand to, for the decoders that allocate before they decode. */
const greatestRatios: Partial<Record<Codec, number>> = {
  SNAPPY: 32,
  LZ4: 256,
  LZ4_RAW: 256,
  LZ4_FRAME: 256,
  ZSTD: 1 << 15,
};

/** The largest window that the reference Zstandard decoder accepts unasked is 2^27 bytes. */
const ZSTD_WINDOW_LOG = 27;

/**
 * Exactly `size` bytes, aligned for any typed array, or an error. A size that `packed` cannot hold
 * is never allocated.
 */
export function decompress(codec: Codec, packed: Buffer, size: number): Buffer {
  if (codec === 'UNCOMPRESSED') return packed;
  if (size === 0) return Buffer.alloc(0);
  const possible = size > 0 && size <= packed.length * (greatestRatios[codec] ?? Infinity);
  const bytes = possible ? decode(codec, packed, size) : undefined;
  if (bytes?.length !== size) throw new Error(`a ${codec} block is not of the size that it states`);
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return Buffer.from(aligned.buffer, aligned.byteOffset, size);
}

function decode(codec: Codec, packed: Buffer, size: number): Uint8Array | undefined {
  if (codec === 'GZIP') return unzipSync(packed, { maxOutputLength: size });
  if (codec === 'BROTLI') return brotliDecompressSync(packed, { maxOutputLength: size });
  if (codec === 'LZ4_FRAME') return decodeLz4Frames(packed, size);
  if (codec === 'ZSTD' && !zstdFrameFits(packed, size)) return undefined;
  if (codec === 'SNAPPY' && snappySize(packed) !== size) return undefined;
  const decoder = compressors[codec];
  if (!decoder) throw new Error(`${codec ?? 'its'} compression is not supported`);
  // The decoders expect `slice` to copy, which a Buffer's does not.
  return decoder(new Uint8Array(packed.buffer, packed.byteOffset, packed.length), size);
}

function snappySize(packed: Buffer): number {
  let size = 0;
  for (let at = 0; at < 5; at++) {
    size += (packed[at] & 0x7f) * 128 ** at;
    if (packed[at] < 0x80) break;
  }
  return size;
}

/** Whether the window and the content size in a frame's header are believable (RFC 8878). */
function zstdFrameFits(packed: Buffer, size: number): boolean {
  const descriptor = packed[4];
  const singleSegment = (descriptor >> 5) & 1;
  if (!singleSegment && 10 + (packed[5] >> 3) > ZSTD_WINDOW_LOG) return false;
  const at = 6 - singleSegment + [0, 1, 2, 4][descriptor & 3];
  const width = [singleSegment, 2, 4, 6][descriptor >> 6];
  return width === 0 || packed.readUIntLE(at, width) <= size;
}
