/** A Parquet source, read again for an export. */
import { setImmediate } from 'node:timers/promises';
import { parquetSchema } from 'hyparquet';
import type { ColumnMetaData, FileMetaData, RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import type { Job } from '../../compute/job.ts';
import { changed, distinct } from '../../formats/records/columns/build.ts';
import { assemblerOf } from '../../formats/records/parquet/assemble.ts';
import { pagesOf } from '../../formats/records/parquet/pages.ts';
import { readFooter } from '../../formats/records/parquet/read.ts';
import type { RandomAccess } from '../../formats/records/random-access.ts';
import type { Fields } from '../../formats/records/value.ts';
import { withAccess, type LeafType, type StoredSchema } from '../stored/stored-file.ts';
import { rowsBetween, type SourceFile } from '../subset/source-files.ts';
import { leafCount } from './part.ts';

export interface OpenParquet {
  footer: FileMetaData;
  /** Each field, and the position of its first leaf among a row group's columns. */
  fields: { tree: SchemaTree; firstLeaf: number }[];
  /** Each row group, and the dataset's number for its first row. */
  groups: { group: RowGroup; firstRow: number; rowCount: number }[];
}

export function openParquet(access: RandomAccess, file: SourceFile): OpenParquet {
  const footer = readFooter(access, file.file);
  let [leaves, end] = [0, file.firstRow];
  const fields = parquetSchema(footer).children.map((tree) => {
    const firstLeaf = leaves;
    leaves += leafCount(tree);
    return { tree, firstLeaf };
  });
  const groups = footer.row_groups.map((group) => {
    const [firstRow, rowCount] = [end, Number(group.num_rows)];
    end += rowCount;
    return { group, firstRow, rowCount };
  });
  if (end !== file.firstRow + file.rowCount) throw changed(file.file);
  return { footer, fields, groups };
}

/** Writers differ in what they call a list's inner layers, and in which annotations they add. */
function signatureOf({ element, children }: SchemaTree, isNamed = false): unknown[] {
  const { name, type, type_length, repetition_type, logical_type, converted_type } = element;
  const isBare = logical_type && Object.keys(logical_type).length === 1;
  const meaning = isBare ? logical_type.type : (logical_type ?? converted_type);
  const isRecord = meaning !== 'LIST' && !(repetition_type === 'REPEATED' && children.length === 1);
  return [
    isNamed && name,
    [type, type_length, repetition_type, element.scale],
    meaning === 'UTF8' ? 'STRING' : meaning,
    children.map((child) => signatureOf(child, isRecord)),
  ];
}

function scalarTypeOf(element: SchemaElement, isList: boolean): LeafType | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  const meaning = logical?.type ?? converted;
  if (meaning === 'DECIMAL') {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    return { kind: 'decimal', precision, scale, isList };
  }
  if (type === 'BOOLEAN') return { kind: 'boolean', isList };
  if (type === 'FLOAT' || type === 'DOUBLE') return { kind: 'float', isList };
  if (type === 'BYTE_ARRAY') {
    const isText = meaning === undefined || ['STRING', 'UTF8', 'ENUM'].includes(meaning);
    return isText ? { kind: 'string', isList } : undefined;
  }
  if (logical?.type === 'INTEGER') {
    return { kind: 'integer', bits: logical.bitWidth, signed: logical.isSigned, isList };
  }
  const [, unsigned, bits] = /^(U?)INT_?(8|16|32|64)$/.exec(meaning ?? type ?? '') ?? [];
  return bits ? { kind: 'integer', bits: Number(bits), signed: !unsigned, isList } : undefined;
}

function leafAt(tree: SchemaTree, [key, ...rest]: string[]): LeafType | undefined {
  if (key !== undefined) {
    const member = tree.children.find(({ element }) => element.name === key);
    return member && leafAt(member, rest);
  }
  let [leaf, lists] = [tree, 0];
  for (; ; [leaf] = leaf.children) {
    if (leaf.element.repetition_type === 'REPEATED') lists++;
    if (leaf.children.length !== 1) break;
  }
  return leaf.children.length > 0 || lists > 1 ? undefined : scalarTypeOf(leaf.element, lists > 0);
}

export function schemaOf(file: SourceFile, job: Job): Promise<StoredSchema> {
  return withAccess(file, job, async (access) => {
    const { footer, fields } = openParquet(access, file);
    const metadata = new Map(
      footer.key_value_metadata?.map(({ key, value }) => [key, value ?? '']),
    );
    // Only Arrow's own schema says that a list has a fixed length.
    const sizeAt = (await import('./arrow-schema.ts')).listSizes(metadata);
    return {
      fields: fields.map(({ tree }, at) => ({
        name: tree.element.name,
        signature: JSON.stringify(signatureOf(tree)),
        nullable: tree.element.repetition_type === 'OPTIONAL',
        leafAt(path) {
          const leaf = leafAt(tree, path);
          return leaf?.isList ? { ...leaf, size: sizeAt(at, path) } : leaf;
        },
      })),
      metadata,
    };
  });
}

const ROWS_BETWEEN_PAUSES = 1024;

export function visitRecords(
  file: SourceFile,
  wanted: Set<string>,
  rows: Int32Array,
  job: Job,
  visit: (record: Fields, row: number) => void,
): Promise<void> {
  return withAccess(file, job, async (access) => {
    const { fields, groups } = openParquet(access, file);
    const names = distinct(fields.map(({ tree }) => tree.element.name));
    const readers = fields
      .map(({ tree, firstLeaf }, at) => ({ name: names[at], firstLeaf, ...assemblerOf(tree) }))
      .filter(({ name }) => wanted.has(name));
    for (const { group, firstRow, rowCount } of groups) {
      for (const { cursors, firstLeaf } of readers) {
        for (const [at, cursor] of cursors.entries()) {
          const chunk = group.columns[firstLeaf + at].meta_data as ColumnMetaData;
          cursor.start(pagesOf(access, chunk, cursor.leaf));
        }
      }
      const chosen = rowsBetween(rows, firstRow, firstRow + rowCount);
      for (let row = firstRow, next = 0; next < chosen.length; row++) {
        if (row % ROWS_BETWEEN_PAUSES === 0)
          await setImmediate().then(() => job.throwIfCancelled());
        const record = new Map(readers.map(({ name, read }) => [name, read()]));
        if (row === chosen[next]) visit(record, chosen[next++]);
      }
    }
  });
}
