import { InputError } from '../../../protocol/errors.ts';

/** Above the 200-megapixel phones and the 400-megapixel multi-shot cameras. */
export const MOST_PIXELS = 500_000_000;
export const TOO_MANY_PIXELS = `the picture has over ${MOST_PIXELS / 1e6} million pixels`;

export function requireSize(width: number, height: number): void {
  if (!(width >= 1 && height >= 1)) throw new InputError('the picture has no pixels');
  if (width * height > MOST_PIXELS) throw new InputError(TOO_MANY_PIXELS);
}
