import type { ByteSource } from '../source.ts';
import { firstNameIn, isZip } from '../zip.ts';

/** A pickle of PyTorch's magic number, with or without the frame that protocol 4 adds. */
// eslint-disable-next-line no-control-regex -- file signatures are made of control bytes
const LEGACY = /^\x80[\x02-\x05](\x95.{8})?\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19/s;

/** What `torch.save` writes: a zip since PyTorch 1.6, and a run of pickles before it. */
export function isTorch(source: ByteSource): boolean {
  if (!isZip(source)) return LEGACY.test(source.head.toString('latin1', 0, 32));
  return (
    /^pth?$/.test(source.extension) ||
    (/^[^/]+\/data\.pkl$/.test(firstNameIn(source)) && source.extension !== 'zip')
  );
}
