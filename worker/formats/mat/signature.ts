import type { ByteSource } from '../source.ts';

export const HEADER_BYTES = 128;

/** Versions 5 to 7.3 start with a line of text, and end their header with a mark of byte order. */
export function isMat({ head }: ByteSource): boolean {
  const header = head.toString('latin1', 0, HEADER_BYTES);
  return (
    /^MATLAB \d\.\d MAT-file/.test(header) &&
    (header.length < HEADER_BYTES || /(IM|MI)$/.test(header))
  );
}
