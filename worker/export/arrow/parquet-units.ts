/**
 * Parquet has no times in seconds and no dates in milliseconds, and arrow-rs would store those as
 * bare integers. They are changed to the units that pyarrow gives them.
 */
import {
  Data,
  DataType,
  DateDay,
  DateUnit,
  TimeMillisecond,
  Timestamp,
  TimeUnit,
} from 'apache-arrow';
import type { Field } from 'apache-arrow';

const MILLISECONDS_A_DAY = 86_400_000;

/** A copy of a nested type with other children. */
export function withChildren(type: DataType, children: Field[]): DataType {
  return Object.assign(Object.create(Object.getPrototypeOf(type)), type, { children });
}

export function parquetType(type: DataType): DataType {
  if (DataType.isTimestamp(type) && type.unit === TimeUnit.SECOND) {
    return new Timestamp(TimeUnit.MILLISECOND, type.timezone);
  }
  if (DataType.isTime(type) && type.unit === TimeUnit.SECOND) return new TimeMillisecond();
  if (DataType.isDate(type) && type.unit === DateUnit.MILLISECOND) return new DateDay();
  if (DataType.isDictionary(type) || !type.children?.length) return type;
  return withChildren(
    type,
    type.children.map((child) => child.clone({ type: parquetType(child.type) })),
  );
}

export function parquetData(data: Data): Data {
  const type = parquetType(data.type);
  if (type === data.type) return data;
  const { length, nullCount, valueOffsets, nullBitmap, typeIds } = data;
  let { values } = data;
  if (DataType.isTimestamp(type)) values = values.map((seconds: bigint) => seconds * 1000n);
  else if (DataType.isTime(type)) values = values.map((seconds: number) => seconds * 1000);
  else if (DataType.isDate(type)) {
    values = Int32Array.from(values, (time) => Math.floor(Number(time) / MILLISECONDS_A_DAY));
  }
  const buffers = [valueOffsets, values, nullBitmap, typeIds] as never;
  return new Data(type, 0, length, nullCount, buffers, data.children.map(parquetData));
}
