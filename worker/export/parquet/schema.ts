import type { ParquetWriter } from 'hyparquet-writer';

type SchemaElement = ParquetWriter['schema'][number];

/** A Parquet type, which becomes schema elements once it is given a name. All may be null. */
export type ParquetType = (name: string) => SchemaElement[];

export function leaf(details: Omit<SchemaElement, 'name'>): ParquetType {
  return (name) => [{ name, repetition_type: 'OPTIONAL', ...details }];
}

export const BOOLEAN = leaf({ type: 'BOOLEAN' });
export const UINT8 = leaf({ type: 'INT32', converted_type: 'UINT_8' });
export const INT64 = leaf({ type: 'INT64' });
export const FLOAT = leaf({ type: 'FLOAT' });
export const DOUBLE = leaf({ type: 'DOUBLE' });
export const BYTES = leaf({ type: 'BYTE_ARRAY' });
export const STRING = leaf({ type: 'BYTE_ARRAY', converted_type: 'UTF8' });

export function listOf(item: ParquetType): ParquetType {
  return (name) => [
    { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    ...item('element'),
  ];
}

export function structOf(members: [string, ParquetType][]): ParquetType {
  return (name) => [
    { name, repetition_type: 'OPTIONAL', num_children: members.length },
    ...members.flatMap(([key, type]) => type(key)),
  ];
}
