import { Schema } from 'apache-arrow';
import { DictionaryBatch as StoredDictionary } from 'apache-arrow/fb/dictionary-batch';
import { Footer as StoredFooter } from 'apache-arrow/fb/footer';
import { Message as StoredMessage } from 'apache-arrow/fb/message';
import { MessageHeader } from 'apache-arrow/fb/message-header';
import { RecordBatch as StoredBatch } from 'apache-arrow/fb/record-batch';
import { Schema as StoredSchema } from 'apache-arrow/fb/schema';
import { DictionaryBatch, RecordBatch } from 'apache-arrow/ipc/metadata/message';
import { ByteBuffer } from 'flatbuffers';

/** Shared tables make a decoder read some bytes many times, but not this often. */
const READS_A_BYTE = 64;

export interface Message {
  header: Schema | RecordBatch | DictionaryBatch;
  bodyLength: number;
}

/**
 * The FlatBuffers runtime checks no bounds: it follows a damaged count through billions of zeros
 * until memory runs out. All its reads come down to these three.
 */
class CheckedBuffer extends ByteBuffer {
  private reads = 0;

  override readUint8(offset: number): number {
    return super.readUint8(this.checked(offset, 1));
  }

  override readUint16(offset: number): number {
    return super.readUint16(this.checked(offset, 2));
  }

  override readInt32(offset: number): number {
    return super.readInt32(this.checked(offset, 4));
  }

  private checked(offset: number, width: number): number {
    const size = this.capacity();
    if (offset >= 0 && offset + width <= size && this.reads++ < READS_A_BYTE * size) return offset;
    throw new Error('it points outside itself');
  }
}

export function decodeMessage(bytes: Uint8Array): Message {
  const stored = StoredMessage.getRootAsMessage(new CheckedBuffer(bytes));
  const bodyLength = Number(stored.bodyLength());
  if (bodyLength < 0) throw new Error('a batch has a negative length');
  return { header: headerOf(stored), bodyLength };
}

/** `offsets` are those of the dictionaries, and then of the record batches. */
export function decodeFooter(bytes: Uint8Array): { schema: Schema; offsets: number[] } {
  const stored = StoredFooter.getRootAsFooter(new CheckedBuffer(bytes));
  const offsets: number[] = [];
  for (let at = 0; at < stored.dictionariesLength(); at++) {
    offsets.push(Number(stored.dictionaries(at)?.offset()));
  }
  for (let at = 0; at < stored.recordBatchesLength(); at++) {
    offsets.push(Number(stored.recordBatches(at)?.offset()));
  }
  const schema = stored.schema();
  if (!schema) throw new Error('it has no schema');
  return { schema: Schema.decode(schema, new Map(), stored.version()), offsets };
}

function headerOf(stored: StoredMessage): Message['header'] {
  const version = stored.version();
  switch (stored.headerType()) {
    case MessageHeader.Schema:
      return Schema.decode(stored.header(new StoredSchema()), new Map(), version);
    case MessageHeader.RecordBatch:
      return RecordBatch.decode(stored.header(new StoredBatch()), version);
    case MessageHeader.DictionaryBatch:
      return DictionaryBatch.decode(stored.header(new StoredDictionary()), version);
    default:
      throw new Error('a message holds no part of a table');
  }
}
