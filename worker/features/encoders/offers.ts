import type { EncoderOffer } from '../../../protocol/dataset/encoders.ts';
import { catalogue } from './catalogue.ts';
import { findSnapshot } from './hub/cache.ts';
import { hubHost } from './hub/settings.ts';

/** Looks only at the disk. With `fast`, an ONNX build without an int8 form is not installed. */
export function listEncoders({ fast = false } = {}): EncoderOffer[] {
  return catalogue.map((entry) => {
    const { repository, revision, files, layers, width, ...offer } = entry;
    const installed = findSnapshot({ repository, revision, fast, entry }) !== undefined;
    return { ...offer, host: hubHost(), installed };
  });
}
