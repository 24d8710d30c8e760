import { DataType, DateUnit, Precision, Vector, type Data } from 'apache-arrow';
import { widenHalves } from '../../npy-values.ts';
import { TOO_DEEP } from '../failures.ts';
import { clockOf, dayOf, instantOf } from '../times.ts';
import { Bytes, decimalOf, DEEPEST_NESTING, integerOf, textOf } from '../value.ts';
import type { List, Numbers, Value } from '../value.ts';

export type Reader = (index: number) => Value;

const MILLISECONDS_A_DAY = 86_400_000;

/** Reads one array of a batch. The library checks no lengths, so this does. */
export function readerOf(data: Data, depth = 0): Reader {
  if (depth > DEEPEST_NESTING) throw new Error(TOO_DEEP);
  if (DataType.isNull(data.type)) return () => null;
  const read = presentReader(data, depth + 1);
  if (data.nullCount === 0 || DataType.isUnion(data.type)) return read;
  ensure(8 * data.nullBitmap.length >= data.length);
  return (index) => (data.getValid(index) ? read(index) : null);
}

export function isFloat32(type: DataType): boolean {
  return DataType.isFloat(type) && type.precision !== Precision.DOUBLE;
}

function presentReader(data: Data, depth: number): Reader {
  const { type, length, stride } = data;
  const children = data.children as Data[];
  if (DataType.isStruct(type)) {
    ensure(children.every((child) => child.length >= length));
    const readers = children.map((child) => readerOf(child, depth));
    return (index) => new Map(readers.map((read, at) => [type.children[at].name, read(index)]));
  }
  if (DataType.isUnion(type)) {
    ensure(data.typeIds.length >= length);
    const readers = children.map((child) => readerOf(child, depth));
    return (index) => {
      const child = type.typeIdToChildIndex[data.typeIds[index]];
      const at = data.valueOffsets?.[index] ?? index;
      ensure(at >= 0 && at < children[child].length);
      return readers[child](at);
    };
  }
  if (DataType.isFixedSizeList(type)) {
    const slice = slicerOf(children[0], depth);
    return (index) => slice(index * stride, (index + 1) * stride);
  }
  if (DataType.isMap(type)) {
    const [keys, values] = children[0].children.map((child) => slicerOf(child, depth));
    return spanReader(data, (start, end) => {
      const items = values(start, end);
      return new Map(
        Array.from<Value>(keys(start, end)).map((key, at) => [textOf(key), items[at]]),
      );
    });
  }
  if (children.length > 0) return spanReader(data, slicerOf(children[0], depth));
  if (DataType.isDictionary(type)) {
    const entries = entriesOf(data.dictionary as Vector, depth);
    ensure(data.values.length >= length);
    return (index) => {
      const entry = entries[Number(data.values[index])];
      if (entry === undefined) throw new Error('a value is not in its dictionary');
      return entry;
    };
  }
  return scalarReader(data);
}

function scalarReader(data: Data): Reader {
  const { type, length, stride, values } = data;
  if (data.valueOffsets) {
    const { buffer } = new Bytes(values);
    const text = DataType.isUtf8(type) || DataType.isLargeUtf8(type);
    return spanReader(data, (start, end) => {
      ensure(start >= 0 && start <= end && end <= buffer.length);
      return text ? buffer.toString('utf8', start, end) : new Bytes(buffer.subarray(start, end));
    });
  }
  if (DataType.isDecimal(type)) {
    const words = type.bitWidth / 32;
    ensure(words >= 1 && words <= 8 && values.length >= length * words);
    return (index) => {
      let unscaled = 0n;
      for (let at = (index + 1) * words - 1; at >= index * words; at--) {
        unscaled = (unscaled << 32n) | BigInt(values[at]);
      }
      return decimalOf(BigInt.asIntN(type.bitWidth, unscaled), type.scale);
    };
  }
  ensure(values.length >= (DataType.isBool(type) ? length / 8 : length * stride));
  const numbers = numbersOf(data);
  if (numbers) return (index) => numbers[index];
  // Time units count up from seconds in steps of a thousand.
  if (DataType.isTimestamp(type)) return (index) => instantOf(values[index], 3 * type.unit);
  if (DataType.isTime(type)) return (index) => clockOf(BigInt(values[index]), 3 * type.unit);
  if (DataType.isDate(type)) {
    const perDay = type.unit === DateUnit.DAY ? 1 : MILLISECONDS_A_DAY;
    return (index) => dayOf(Number(values[index]) / perDay);
  }
  const vector = new Vector([data]);
  return (index) => {
    const value: unknown = vector.get(index);
    if (typeof value === 'bigint') return integerOf(value);
    if (value instanceof Uint8Array) return new Bytes(value);
    return value instanceof Int32Array ? value.join(' ') : (value as Value);
  };
}

function numbersOf({ type, values }: Data): Numbers | undefined {
  if (DataType.isInt(type)) return type.bitWidth < 64 ? values : undefined;
  if (!DataType.isFloat(type)) return undefined;
  return type.precision === Precision.HALF ? widenHalves(values) : values;
}

function spanReader(data: Data, read: (start: number, end: number) => Value): Reader {
  const offsets = data.valueOffsets;
  ensure(data.length === 0 || offsets.length > data.length);
  return (index) => read(Number(offsets[index]), Number(offsets[index + 1]));
}

/** A run of numbers with no null among them is a view of the batch, and is never boxed. */
function slicerOf(data: Data, depth: number): (start: number, end: number) => List {
  const read = readerOf(data, depth);
  const numbers = numbersOf(data);
  return (start, end) => {
    ensure(start >= 0 && start <= end && end <= data.length);
    let whole = data.nullCount === 0 ? end : start;
    while (numbers && whole < end && data.getValid(whole)) whole++;
    if (numbers && whole === end) return numbers.subarray(start, end);
    const items: Value[] = [];
    for (let index = start; index < end; index++) items.push(read(index));
    return items;
  };
}

const decoded = new WeakMap<Vector, Value[]>();

/** A dictionary is decoded once, however many batches use it. */
function entriesOf(dictionary: Vector, depth: number): Value[] {
  const entries =
    decoded.get(dictionary) ??
    dictionary.data.flatMap((part) => Array.from<Value>(slicerOf(part, depth)(0, part.length)));
  decoded.set(dictionary, entries);
  return entries;
}

function ensure(fits: boolean): void {
  if (!fits) throw new Error('an array is shorter than it states');
}
