import { isUtf8 } from 'node:buffer';
import type { ItemType } from './arrays/layout.ts';

export type Numbers = ArrayLike<number>;

/** Puts a block of whole items in this machine's byte order, in place. */
function toLittleEndian(block: Buffer, { kind, itemBytes, bigEndian }: ItemType): void {
  if (!bigEndian || kind === 'S') return;
  if (kind === 'U' || itemBytes === 4) block.swap32();
  else if (itemBytes === 2) block.swap16();
  else if (itemBytes === 8) block.swap64();
}

/** The numbers in `block`, which starts on an 8-byte boundary. The result may share its memory. */
export function decodeNumbers(block: Buffer, header: ItemType): Numbers {
  toLittleEndian(block, header);
  const { buffer, byteOffset } = block;
  const count = block.length / header.itemBytes;
  switch (`${header.kind}${header.itemBytes}`) {
    case 'f2':
      return widenHalves(new Uint16Array(buffer, byteOffset, count));
    case 'brain2':
      return widenBrainFloats(new Uint16Array(buffer, byteOffset, count));
    case 'f4':
      return new Float32Array(buffer, byteOffset, count);
    case 'f8':
      return new Float64Array(buffer, byteOffset, count);
    case 'i1':
      return new Int8Array(buffer, byteOffset, count);
    case 'i2':
      return new Int16Array(buffer, byteOffset, count);
    case 'i4':
      return new Int32Array(buffer, byteOffset, count);
    case 'u2':
      return new Uint16Array(buffer, byteOffset, count);
    case 'u4':
      return new Uint32Array(buffer, byteOffset, count);
    case 'i8':
    case 'u8':
      return joinWords(new Uint32Array(buffer, byteOffset, 2 * count), header.kind === 'i');
    default:
      return block;
  }
}

/** The items of a string array, or the exact digits of 64-bit integers. Empty strings are null. */
export function decodeTexts(block: Buffer, header: ItemType): (string | null)[] {
  toLittleEndian(block, header);
  const texts: (string | null)[] = [];
  for (let start = 0; start < block.length; start += header.itemBytes) {
    texts.push(decodeText(block, start, header) || null);
  }
  return texts;
}

function decodeText(block: Buffer, start: number, { kind, itemBytes }: ItemType): string {
  if (kind === 'i') return String(block.readBigInt64LE(start));
  if (kind === 'u') return String(block.readBigUInt64LE(start));
  let end = start + itemBytes;
  while (end > start && block[end - 1] === 0) end--;
  if (kind === 'S') {
    const bytes = block.subarray(start, end);
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  }
  const characters: string[] = [];
  for (let offset = start; offset < end; offset += 4) {
    const code = block.readUInt32LE(offset);
    characters.push(String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd));
  }
  return characters.join('');
}

function joinWords(words: Uint32Array, signed: boolean): Float64Array {
  const values = new Float64Array(words.length / 2);
  for (let index = 0; index < values.length; index++) {
    const high = words[2 * index + 1];
    values[index] = (signed ? high | 0 : high) * 2 ** 32 + words[2 * index];
  }
  return values;
}

/** A bfloat16 is the upper half of a float32. */
function widenBrainFloats(halves: Uint16Array): Float32Array {
  const words = new Uint32Array(halves.length);
  for (let index = 0; index < halves.length; index++) words[index] = halves[index] << 16;
  return new Float32Array(words.buffer);
}

let halfTable: Float32Array | undefined;

/** IEEE 754 half-precision bit patterns as floats. */
export function widenHalves(halves: Uint16Array): Float32Array {
  const table = (halfTable ??= Float32Array.from({ length: 1 << 16 }, (_, bits) => halfOf(bits)));
  const values = new Float32Array(halves.length);
  for (let index = 0; index < halves.length; index++) values[index] = table[halves[index]];
  return values;
}

function halfOf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  if (exponent === 0) return sign * fraction * 2 ** -24;
  return sign * (1024 + fraction) * 2 ** (exponent - 25);
}
