/**
 * Fills `output` from Parquet's hybrid of repeated and bit-packed runs. hyparquet's decoder boxes
 * each level, and follows a damaged run length until memory runs out.
 */
export function decodeRuns<T extends Uint8Array | Uint32Array>(
  bytes: Buffer,
  bitWidth: number,
  output: T,
): T {
  if (bitWidth === 0) return output;
  if (bitWidth > 32) throw new Error('a page has an impossible bit width');
  const byteWidth = (bitWidth + 7) >> 3;
  const mask = 2 ** bitWidth - 1;
  let at = 0;
  for (let filled = 0; filled < output.length;) {
    let header = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      if (at >= bytes.length || scale > 2 ** 28) throw endsEarly();
      header += (bytes[at] & 0x7f) * scale;
      more = bytes[at++] >= 0x80;
    }
    const length = Math.floor(header / 2);
    const packed = header % 2 === 1;
    const end = Math.min(output.length, filled + (packed ? 8 * length : length));
    if (at + (packed ? ((end - filled) * bitWidth) / 8 : byteWidth) > bytes.length) {
      throw endsEarly();
    }
    if (packed) {
      for (let byte = at, shift = 0; filled < end; filled++) {
        let value = bytes[byte] >> shift;
        for (let bits = 8 - shift, next = byte + 1; bits < bitWidth; bits += 8) {
          value |= bytes[next++] << bits;
        }
        output[filled] = value & mask;
        shift += bitWidth;
        byte += shift >> 3;
        shift &= 7;
      }
    } else output.fill(bytes.readUIntLE(at, byteWidth), filled, end);
    filled = end;
    at += packed ? length * bitWidth : byteWidth;
  }
  return output;
}

function endsEarly(): Error {
  return new Error('a page holds fewer values than it states');
}
