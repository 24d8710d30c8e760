const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);

export const LZ4_STORED = 0x80000000;

/** An LZ4 frame of linked blocks. Each is its bytes, and `LZ4_STORED` if they are not compressed. */
export function lz4Frame(...blocks: [Uint8Array, number?][]): Buffer {
  const body = blocks.flatMap(([bytes, flag = 0]) => [word(bytes.length + flag), bytes]);
  return Buffer.concat([word(0x184d2204), Buffer.of(0x40, 0x40, 0xc0), ...body, word(0)]);
}

/** A Zstandard frame that holds `count` times `byte`, for a count under 256. */
export function zstdRun(byte: number, count: number): Buffer {
  const block = word((count << 3) | 0b011).subarray(0, 3);
  return Buffer.concat([word(0xfd2fb528), Buffer.of(0x20, count), block, Buffer.of(byte)]);
}

/** Encoders that shorten only a buffer of one repeated byte; Arrow stores the others as they are. */
export const encoders = {
  lz4: (bytes: Uint8Array) =>
    isRun(bytes)
      ? lz4Frame([Buffer.of(0x1f, bytes[0], 1, 0, bytes.length - 20)])
      : lz4Frame([bytes, LZ4_STORED]),
  zstd: (bytes: Uint8Array) =>
    isRun(bytes) ? zstdRun(bytes[0], bytes.length) : Buffer.concat([zstdRun(0, 0), bytes]),
};

function isRun(bytes: Uint8Array): boolean {
  return bytes.length >= 20 && bytes.length < 256 && bytes.every((byte) => byte === bytes[0]);
}
