import type { ByteSource } from '../source.ts';

const SIGNATURE = '\x89HDF\r\n\x1a\n';

/** The signature may follow a block of the writer's own, of 512 bytes or a doubling of that. */
export function isHdf5({ head }: ByteSource): boolean {
  for (let at = 0; at < head.length; at = 2 * at || 512) {
    if (head.toString('latin1', at, at + SIGNATURE.length) === SIGNATURE) return true;
  }
  return false;
}
