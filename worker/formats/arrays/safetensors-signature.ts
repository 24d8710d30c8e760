import type { ByteSource } from '../source.ts';

/** The format's own limit. */
const LONGEST_HEADER = 100_000_000;
export const LENGTH_BYTES = 8;

export function isSafetensors({ head }: ByteSource): boolean {
  if (head.length <= LENGTH_BYTES || head.readBigUInt64LE() > LONGEST_HEADER) return false;
  return /^\s*\{\s*["}]/.test(head.toString('latin1', LENGTH_BYTES, 64));
}
