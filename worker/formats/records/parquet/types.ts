import type { DecodedArray, SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { widenHalves } from '../../npy-values.ts';
import { parseJson } from '../json/parser.ts';
import { clockOf, dayOf, instantOf } from '../times.ts';
import { Bytes, decimalOf, integerOf, type List, type Value } from '../value.ts';

const digitsOf = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const JULIAN_DAY_OF_1970 = 2_440_588n;
const NANOSECONDS_A_DAY = 86_400_000_000_000n;

type Stored = number | bigint | Uint8Array;

export function isFloat32({ type, logical_type }: SchemaElement): boolean {
  return type === 'FLOAT' || logical_type?.type === 'FLOAT16';
}

/** What a page's stored values mean. Plain numbers stay in a typed array. */
export function interpret(stored: DecodedArray, element: SchemaElement): List {
  const { type, logical_type: logical, converted_type: converted = '' } = element;
  const meaning = logical?.type ?? converted;
  const each = <T = Stored>(convert: (item: T) => Value): Value[] =>
    Array.from(stored as ArrayLike<T>, convert);
  const unit = logical && 'unit' in logical ? logical.unit : converted.split('_')[1];
  const digits = digitsOf[unit as keyof typeof digitsOf];

  if (meaning === 'DECIMAL') {
    const scale = logical?.type === 'DECIMAL' ? logical.scale : element.scale;
    return each((item) => decimalOf(unscaledOf(item), scale ?? 0));
  }
  if (meaning === 'DATE') return each(dayOf);
  if (meaning.startsWith('TIMESTAMP')) return each((item: bigint) => instantOf(item, digits));
  if (meaning.startsWith('TIME')) return each((item: number) => clockOf(BigInt(item), digits));
  if (type === 'INT96') {
    return each((item: bigint) => {
      const days = (item >> 64n) - JULIAN_DAY_OF_1970;
      return instantOf(days * NANOSECONDS_A_DAY + BigInt.asUintN(64, item), 9);
    });
  }
  if (meaning === 'FLOAT16') {
    return widenHalves(Uint16Array.from(stored as Uint8Array[], ([low, high]) => low + 256 * high));
  }
  if (meaning === 'UUID') return each(DEFAULT_PARSERS.uuidFromBytes);
  if (meaning === 'JSON') return each((item: Uint8Array) => parseCell(stringOf(item)));
  if (['STRING', 'UTF8', 'ENUM'].includes(meaning)) return each(stringOf);
  if (type?.endsWith('BYTE_ARRAY')) return each((item: Uint8Array) => new Bytes(item));

  const unsigned = logical?.type === 'INTEGER' ? !logical.isSigned : converted.startsWith('UINT');
  if (stored instanceof BigInt64Array) return wholeNumbers(stored, unsigned);
  if (!unsigned || !(stored instanceof Int32Array)) return stored as List;
  const byte = logical?.type === 'INTEGER' ? logical.bitWidth === 8 : converted === 'UINT_8';
  return byte ? new Uint8Array(stored) : new Uint32Array(stored);
}

function stringOf(bytes: Uint8Array): string {
  return new Bytes(bytes).buffer.toString();
}

function parseCell(text: string): Value {
  const value = parseJson(text);
  return value === undefined ? text : value;
}

/** A decimal is stored as an integer, or as big-endian two's complement bytes. */
function unscaledOf(item: Stored): bigint {
  if (typeof item !== 'object') return BigInt(item);
  return BigInt.asIntN(8 * item.length, BigInt(`0x0${new Bytes(item).buffer.toString('hex')}`));
}

function wholeNumbers(stored: BigInt64Array, unsigned: boolean): List {
  const { buffer, byteOffset, length } = stored;
  const words = new Uint32Array(buffer, byteOffset, 2 * length);
  const numbers = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    const high = words[2 * at + 1];
    numbers[at] = (unsigned ? high : high | 0) * 2 ** 32 + words[2 * at];
    if (Math.abs(numbers[at]) > Number.MAX_SAFE_INTEGER) {
      return Array.from(unsigned ? new BigUint64Array(stored) : stored, integerOf);
    }
  }
  return numbers;
}
