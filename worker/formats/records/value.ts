import { isUtf8 } from 'node:buffer';

/** How deep lists and records may lie inside each other, in any format. */
export const DEEPEST_NESTING = 100;
export const MOST_ROWS = 50_000_000;

export type Numbers =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

export type List = Value[] | Numbers;

/** A record. An object would reorder keys such as "2" and "10", and swallow "__proto__". */
export type Fields = Map<string, Value>;

/** A cell as every record format gives it. Only an integer beyond 2^53 is a bigint. */
export type Value = null | number | bigint | boolean | string | Time | Bytes | List | Fields;

export class Time {
  readonly iso: string;

  constructor(iso: string) {
    this.iso = iso;
  }
}

/** Binary data, as opposed to a list of small numbers. */
export class Bytes {
  readonly buffer: Buffer;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.buffer = Buffer.from(buffer, byteOffset, length);
  }
}

export function isList(value: Value | undefined): value is List {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function isFields(value: Value | undefined): value is Fields {
  return value instanceof Map;
}

export function integerOf(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** `unscaled` × 10^-`scale`, rounded once. */
export function decimalOf(unscaled: bigint, scale: number): number | bigint {
  return scale === 0 ? integerOf(unscaled) : Number(`${unscaled}e${-scale}`);
}

/** A value as a text cell: strings and times bare, lists and records as JSON. */
export function textOf(value: Value): string {
  if (value instanceof Time) return value.iso;
  if (value instanceof Bytes)
    return value.buffer.toString(isUtf8(value.buffer) ? 'utf8' : 'base64');
  return typeof value === 'object' ? jsonOf(value) : String(value);
}

/** Compact JSON. Long integers keep their digits; NaN and the infinities become null. */
export function jsonOf(value: Value): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (isList(value)) return `[${Array.from<Value, string>(value, jsonOf).join()}]`;
  if (!isFields(value)) return JSON.stringify(textOf(value));
  return `{${Array.from(value, ([key, field]) => `${JSON.stringify(key)}:${jsonOf(field)}`).join()}}`;
}
