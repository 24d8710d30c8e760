import { InputError } from '../../../protocol/errors.ts';
import type { Pixels } from '../embedding.ts';
import { displayRange } from './levels.ts';
import { requireSize } from './limits.ts';

const ZERO = 0x30;
const COMMENT = 0x23;
const ENDS_EARLY = 'the PPM data ends early';
const DAMAGED = 'the PPM data is damaged';

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** PGM or PPM, as text (P2, P3) or binary (P5, P6). */
export function isNetpbm(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && [2, 3, 5, 6].includes(bytes[1] - ZERO) && isSpace(bytes[2]);
}

export function decodeNetpbm(bytes: Uint8Array): Pixels {
  let at = 2;
  const nextNumber = (): number => {
    for (let inComment = false; at < bytes.length; at++) {
      if (bytes[at] === COMMENT) inComment = true;
      else if (bytes[at] === 0x0a || bytes[at] === 0x0d) inComment = false;
      else if (!inComment && !isSpace(bytes[at])) break;
    }
    if (!isDigit(bytes[at])) throw new InputError(at < bytes.length ? DAMAGED : ENDS_EARLY);
    let value = 0;
    while (isDigit(bytes[at])) value = 10 * value + bytes[at++] - ZERO;
    return value;
  };

  const kind = bytes[1] - ZERO;
  const channels = kind % 3 === 0 ? 3 : 1;
  const [width, height, white] = [nextNumber(), nextNumber(), nextNumber()];
  requireSize(width, height);
  if (white < 1 || white > 0xffff) throw new InputError(DAMAGED);
  at++;

  const wide = kind >= 5 && white > 0xff;
  const count = width * height * channels;
  if (bytes.length - at < (wide ? 2 * count : count)) throw new InputError(ENDS_EARLY);
  const samples = new Uint16Array(count);
  let [low, high] = [white, 0];
  for (let sample = 0; sample < count; sample++) {
    const value = kind < 5 ? nextNumber() : wide ? (bytes[at++] << 8) | bytes[at++] : bytes[at++];
    samples[sample] = Math.min(value, white);
    low = Math.min(low, samples[sample]);
    high = Math.max(high, samples[sample]);
  }
  // Writers declare all 16 bits, whatever the sensor had.
  const [from, to] = white === 0xffff ? displayRange(low, high) : [0, white];
  const data = new Uint8Array(count);
  for (let sample = 0; sample < count; sample++)
    data[sample] = Math.round((255 * (samples[sample] - from)) / (to - from));
  return { data, width, height, channels };
}
