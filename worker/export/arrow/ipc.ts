import {
  makeData,
  MetadataVersion,
  RecordBatch,
  RecordBatchWriter,
  Schema,
  Struct,
} from 'apache-arrow';
import type { Data } from 'apache-arrow';
import { Footer } from 'apache-arrow/ipc/metadata/file';
import type { Chunks } from '../files/chunks.ts';
import type { Metadata } from '../stored/metadata.ts';

/** Some rows. The first of a series gives the schema, and may have none. */
export interface Batch {
  schema: Schema;
  columns: Data[];
  length: number;
}

export type ArrowForm = 'file' | 'stream';

/**
 * The library's writer, made to hand over its bytes at once, so that a slow disk holds it back. It
 * also starts the file form with the schema, as the format demands and the library does not.
 */
class IpcWriter extends RecordBatchWriter {
  private readonly schema: Schema;
  private readonly form: ArrowForm;
  private pieces: Uint8Array[] = [];

  constructor(schema: Schema, form: ArrowForm) {
    super();
    [this.schema, this.form] = [schema, form];
    if (form === 'file') this._writeMagic()._writePadding(2);
    this._writeSchema(schema);
  }

  add({ columns: children, length }: Batch): this {
    if (length === 0) return this;
    const data = makeData({ type: new Struct(this.schema.fields), length, nullCount: 0, children });
    return this._writeRecordBatch(new RecordBatch(this.schema, data));
  }

  end(): this {
    this._writeFooter(this.schema);
    if (this.form === 'stream') return this;
    const footer = Footer.encode(
      new Footer(this.schema, MetadataVersion.V5, this._recordBatchBlocks, this._dictionaryBlocks),
    );
    return this._write(footer)._write(Int32Array.of(footer.length))._writeMagic();
  }

  /** What has been written since the last call. */
  written(): Buffer {
    return Buffer.concat(this.pieces.splice(0));
  }

  protected override _write(chunk: ArrayBufferView): this {
    this.pieces.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
    this._position += chunk.byteLength;
    return this;
  }
}

export function arrowStream(batch: Batch): Buffer {
  return new IpcWriter(batch.schema, 'stream').add(batch).end().written();
}

/** The batches as one file, with `notes` added to its metadata. Their dictionaries may only grow. */
export async function* arrowFile(
  batches: AsyncIterable<Batch>,
  form: ArrowForm,
  notes: Metadata,
): Chunks {
  let writer: IpcWriter | undefined;
  for await (const batch of batches) {
    const { fields, metadata } = batch.schema;
    writer ??= new IpcWriter(new Schema(fields, new Map([...metadata, ...notes])), form);
    yield writer.add(batch).written();
  }
  if (writer) yield writer.end().written();
}
