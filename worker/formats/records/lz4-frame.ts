const MAGIC = 0x184d2204;
const [DICTIONARY_ID, CONTENT_CHECKSUM, CONTENT_SIZE, BLOCK_CHECKSUM] = [1, 4, 8, 16];
const STORED = 0x80000000;
const SHORTEST_MATCH = 4;

/** Below this length a loop is quicker than a call. */
const LONG_COPY = 32;

/**
 * Up to `size` bytes from LZ4 frames. Arrow's writer lets a block refer back into the one before
 * it, which the block decoder that Parquet uses cannot follow. Checksums are passed over.
 */
export function decodeLz4Frames(input: Buffer, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let written = 0;
  for (let at = 0; written < size && at < input.length;) {
    if (input.readUInt32LE(at) !== MAGIC) throw new Error('an LZ4 frame lacks its signature');
    const flags = input[at + 4];
    at += 7 + (flags & CONTENT_SIZE ? 8 : 0) + (flags & DICTIONARY_ID ? 4 : 0);
    for (let word = input.readUInt32LE(at); word !== 0; word = input.readUInt32LE(at)) {
      const end = at + 4 + (word & ~STORED);
      const block = input.subarray(at + 4, end);
      if (word & STORED) output.set(block, written);
      written = word & STORED ? written + block.length : decodeBlock(block, output, written);
      at = end + (flags & BLOCK_CHECKSUM ? 4 : 0);
    }
    at += flags & CONTENT_CHECKSUM ? 8 : 4;
  }
  return output.subarray(0, written);
}

/** Appends to `output` from `written` on, and returns the new end. */
function decodeBlock(block: Buffer, output: Uint8Array, written: number): number {
  let at = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (!(at + literals <= block.length && written + literals <= output.length)) throw overrun();
    if (literals >= LONG_COPY) block.copy(output, written, at, at + literals);
    else for (let index = 0; index < literals; index++) output[written + index] = block[at + index];
    written += literals;
    at += literals;
    if (at === block.length) break;

    const distance = block[at++] | (block[at++] << 8);
    const end = written + SHORTEST_MATCH + lengthFrom(token & 15);
    if (!(distance > 0 && distance <= written && end <= output.length)) throw overrun();
    for (; written < end; written++) output[written] = output[written - distance];
  }
  return written;
}

function overrun(): Error {
  return new Error('an LZ4 block overruns its bounds');
}
