/**
 * Arrow's writers put the table's own schema into a Parquet file's metadata. Readers take from it
 * what Parquet cannot say (time zones, durations, dictionaries), and even the other metadata.
 */
import { DataType, Schema, type Field } from 'apache-arrow';
import { decodeMessage } from '../../formats/records/arrow/metadata.ts';
import { arrowStream } from '../arrow/ipc.ts';
import type { Metadata } from '../stored/metadata.ts';

export const ARROW_SCHEMA_KEY = 'ARROW:schema';

/** Undefined where there is none, or it has a type that the library does not know. */
export function arrowSchemaIn(metadata: Metadata): Schema | undefined {
  try {
    const bytes = Buffer.from(metadata.get(ARROW_SCHEMA_KEY) ?? '', 'base64');
    // Writers before 2019 put no marker before the length.
    const { header } = decodeMessage(bytes.subarray(bytes.readInt32LE(0) === -1 ? 8 : 4));
    return header instanceof Schema ? header : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the fixed length, if any, of the lists at `path` inside the field at a position. */
export function listSizes(metadata: Metadata): (at: number, path: string[]) => number | undefined {
  return (at, path) => {
    const member = (field: Field | undefined, key: string): Field | undefined =>
      field?.type.children?.find(({ name }: Field) => name === key);
    const type = path.reduce(member, arrowSchemaIn(metadata)?.fields[at])?.type;
    return DataType.isFixedSizeList(type) ? type.listSize : undefined;
  };
}

export function withoutArrowSchema(metadata: Metadata): Metadata {
  return new Map([...metadata].filter(([key]) => key !== ARROW_SCHEMA_KEY));
}

export function withArrowSchema(metadata: Metadata, fields: Field[]): Metadata {
  const schema = new Schema(fields, withoutArrowSchema(metadata));
  const stream = arrowStream({ schema, columns: [], length: 0 });
  const message = stream.subarray(0, 8 + stream.readInt32LE(4));
  return new Map(metadata).set(ARROW_SCHEMA_KEY, message.toString('base64'));
}

/** For each of the type's leaves in Parquet, whether it is a dictionary. */
export function dictionaryLeaves(type: DataType): boolean[] {
  const children: Field[] = DataType.isDictionary(type) ? [] : (type.children ?? []);
  if (children.length === 0) return [DataType.isDictionary(type)];
  return children.flatMap((child) => dictionaryLeaves(child.type));
}
