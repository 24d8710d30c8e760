/** An Arrow source, read again for an export. */
import { setImmediate } from 'node:timers/promises';
import { DataType, Vector, type Data, type Field } from 'apache-arrow';
import { DictionaryBatch, RecordBatch } from 'apache-arrow/ipc/metadata/message';
import { CompressedVectorLoader } from 'apache-arrow/visitor/vectorloader';
import type { Job } from '../../compute/job.ts';
import { contentsOf, type Located } from '../../formats/records/arrow/messages.ts';
import { buffersOf } from '../../formats/records/arrow/read.ts';
import { readerOf } from '../../formats/records/arrow/values.ts';
import { changed, distinct } from '../../formats/records/columns/build.ts';
import type { Fields } from '../../formats/records/value.ts';
import { whileOpen, withAccess, type LeafType, type StoredSchema } from '../stored/stored-file.ts';
import { rowsBetween, type SourceFile } from '../subset/source-files.ts';

export interface SourceBatch {
  fields: Field[];
  columns: Data[];
  /** The dataset's number for its first row. */
  firstRow: number;
  /** The wanted rows that it holds. */
  chosen: Int32Array;
}

/** The file's batches that hold any of the ascending `rows`. */
export function sourceBatches(
  file: SourceFile,
  rows: Int32Array,
  job: Job,
): AsyncGenerator<SourceBatch> {
  return whileOpen(file, job, async function* (access) {
    const { schema, messages } = contentsOf(access, file.file);
    const dictionaries = new Map<number, Vector>();
    const load = (located: Located, batch: RecordBatch, types: DataType[]): Data[] =>
      new CompressedVectorLoader(
        buffersOf(access, located, batch),
        batch.nodes,
        batch.buffers,
        dictionaries,
        schema.metadataVersion,
        batch.variadicBufferCounts,
      ).visitMany(types);
    let firstRow = file.firstRow;
    for (const located of messages) {
      const { header } = located;
      if (header instanceof DictionaryBatch) {
        const before = header.isDelta ? (dictionaries.get(header.id)?.data ?? []) : [];
        const added = load(located, header.data, [schema.dictionaries.get(header.id) as DataType]);
        dictionaries.set(header.id, new Vector([...before, ...added]));
      } else if (header instanceof RecordBatch) {
        const chosen = rowsBetween(rows, firstRow, firstRow + header.length);
        if (chosen.length > 0) {
          await setImmediate();
          job.throwIfCancelled();
          const columns = load(
            located,
            header,
            schema.fields.map(({ type }) => type),
          );
          yield { fields: schema.fields, columns, firstRow, chosen };
        }
        firstRow += header.length;
      }
    }
    if (firstRow !== file.firstRow + file.rowCount) throw changed(file.file);
  });
}

export function fieldsIn(
  file: SourceFile,
  job: Job,
): Promise<{ fields: Field[]; metadata: Map<string, string> }> {
  return withAccess(file, job, async (access) => contentsOf(access, file.file).schema);
}

function signatureOf({ type, nullable }: Field): unknown[] {
  const children: Field[] = type.children ?? [];
  return [String(type), type.typeId, type.bitWidth, nullable, children.map(signatureOf)];
}

/** The type of a set of labels, or of a one-hot label. */
export function isListType(type: DataType): boolean {
  return DataType.isList(type) || DataType.isLargeList(type) || DataType.isFixedSizeList(type);
}

function leafAt(type: DataType, [key, ...rest]: string[], isList = false): LeafType | undefined {
  if (key !== undefined) {
    const member = DataType.isStruct(type) && type.children.find(({ name }) => name === key);
    return member ? leafAt(member.type, rest) : undefined;
  }
  if (DataType.isDictionary(type)) return leafAt(type.dictionary, [], isList);
  if (isListType(type)) {
    const item = isList ? undefined : leafAt(type.children[0].type, [], true);
    return item && DataType.isFixedSizeList(type) ? { ...item, size: type.listSize } : item;
  }
  if (DataType.isDecimal(type))
    return { kind: 'decimal', precision: type.precision, scale: type.scale, isList };
  if (DataType.isInt(type))
    return { kind: 'integer', bits: type.bitWidth, signed: type.isSigned, isList };
  if (DataType.isFloat(type)) return { kind: 'float', isList };
  if (DataType.isBool(type)) return { kind: 'boolean', isList };
  const isText = DataType.isUtf8(type) || DataType.isLargeUtf8(type) || DataType.isUtf8View(type);
  return isText ? { kind: 'string', isList } : undefined;
}

export async function schemaOf(file: SourceFile, job: Job): Promise<StoredSchema> {
  const { fields, metadata } = await fieldsIn(file, job);
  return {
    fields: fields.map((field) => ({
      name: field.name ?? '',
      signature: JSON.stringify(signatureOf(field)),
      nullable: field.nullable,
      leafAt: (path) => leafAt(field.type, path),
    })),
    metadata,
  };
}

export async function visitRecords(
  file: SourceFile,
  wanted: Set<string>,
  rows: Int32Array,
  job: Job,
  visit: (record: Fields, row: number) => void,
): Promise<void> {
  for await (const { fields, columns, firstRow, chosen } of sourceBatches(file, rows, job)) {
    const readers = distinct(fields.map(({ name }) => name ?? '')).flatMap((name, at) =>
      wanted.has(name) ? [{ name, read: readerOf(columns[at]) }] : [],
    );
    for (const row of chosen) {
      visit(new Map(readers.map(({ name, read }) => [name, read(row - firstRow)])), row);
    }
  }
}
