import type { Column, NumberColumn, TextColumn, VectorColumn } from '../../formats/table.ts';
import type { Fields } from '../writers/fields.ts';
import { fitsInt64, isWhole, nested, textAt, vectorAt } from '../writers/values.ts';
import { JsonShape } from './json-shape.ts';
import * as types from './schema.ts';

/** A field's Parquet type, and its value in a row as the writer takes it. */
export interface Encoder {
  type: types.ParquetType;
  at(row: number): unknown;
}

/** For each column whose pictures go into the file, their bytes in the current row group. */
export type EmbeddedPictures = Map<Column, Map<number, Uint8Array>>;

export function encoderOf(field: Column | Fields, embedded: EmbeddedPictures): Encoder {
  if (field instanceof Map) {
    return struct([...field].map(([key, inner]) => [key, encoderOf(inner, embedded)]));
  }
  const asText: Encoder = { type: types.STRING, at: (row) => textAt(field, row) };
  switch (field.kind) {
    case 'number':
      return field.strays?.size ? asText : numbers(field);
    case 'vector':
      return vectors(field);
    case 'text':
      return spelled(field) ?? asText;
    case 'image': {
      const pictures = embedded.get(field);
      if (!pictures) return asText;
      const bytes: Encoder = { type: types.BYTES, at: (row) => pictures.get(row) ?? null };
      return struct([
        ['bytes', bytes],
        ['path', asText],
      ]);
    }
  }
}

function struct(members: [string, Encoder][]): Encoder {
  return {
    type: types.structOf(members.map(([key, { type }]) => [key, type])),
    at: (row) => Object.fromEntries(members.map(([key, member]) => [key, member.at(row)])),
  };
}

function numbers(column: NumberColumn): Encoder {
  const { values } = column;
  const whole = isWhole(column) && !values.every(Number.isNaN);
  const convert = whole ? BigInt : Number;
  return {
    type: whole ? types.INT64 : values instanceof Float32Array ? types.FLOAT : types.DOUBLE,
    at: (row) => (Number.isNaN(values[row]) ? null : convert(values[row])),
  };
}

function vectors(column: VectorColumn): Encoder {
  const item = column.values instanceof Uint8Array ? types.UINT8 : types.FLOAT;
  return {
    type: column.shape.reduce((inner) => types.listOf(inner), item),
    at(row) {
      const values = vectorAt(column, row);
      return values && nested([...values], column.shape);
    },
  };
}

const DAY_MILLISECONDS = 86_400_000;
const isoTime = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,6}))?(Z?)$/;

/** The type that the text stands for, provided that every value has it. */
function spelled({ values, spells }: TextColumn): Encoder | undefined {
  const attempt = (
    type: types.ParquetType,
    fits: (text: string) => boolean,
    convert: (text: string) => unknown,
  ): Encoder | undefined =>
    values.every((text) => text === null || fits(text))
      ? { type, at: (row) => (values[row] === null ? null : convert(values[row])) }
      : undefined;
  const timestamps = (isAdjustedToUTC: boolean): Encoder | undefined =>
    attempt(
      types.leaf({
        type: 'INT64',
        logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC },
      }),
      (text) => isoTime.test(text) && text.endsWith('Z') === isAdjustedToUTC && isDate(text),
      microseconds,
    );

  switch (spells) {
    case undefined:
      return undefined;
    case 'boolean':
      return attempt(
        types.BOOLEAN,
        (text) => text === 'true' || text === 'false',
        (text) => text === 'true',
      );
    case 'integer':
      return attempt(types.INT64, fitsInt64, BigInt);
    case 'bytes':
      return attempt(
        types.BYTES,
        (text) => /^[\w+/-]*=*$/.test(text),
        (text) => Buffer.from(text, 'base64'),
      );
    case 'json':
      return nestedValues(values);
    case 'time':
      return (
        timestamps(true) ??
        timestamps(false) ??
        attempt(
          types.leaf({ type: 'INT32', converted_type: 'DATE' }),
          (text) => /^\d{4}-\d\d-\d\d$/.test(text) && isDate(text),
          (text) => Date.parse(text) / DAY_MILLISECONDS,
        )
      );
  }
}

function isDate(text: string): boolean {
  return !Number.isNaN(Date.parse(text));
}

function microseconds(text: string): bigint {
  const [, seconds, fraction = ''] = isoTime.exec(text) ?? [];
  return BigInt(Date.parse(`${seconds}Z`)) * 1000n + BigInt(fraction.padEnd(6, '0'));
}

function nestedValues(values: (string | null)[]): Encoder | undefined {
  const shape = new JsonShape();
  const parsed = (text: string | null): unknown => JSON.parse(text ?? 'null');
  try {
    if (!values.every((text) => shape.admit(parsed(text)))) return undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  const type = shape.type();
  return type && { type, at: (row) => shape.convert(parsed(values[row])) };
}
