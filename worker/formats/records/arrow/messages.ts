import type { Schema } from 'apache-arrow';
import { Footer } from 'apache-arrow/ipc/metadata/file';
import { Message } from 'apache-arrow/ipc/metadata/message';
import { InputError } from '../../../../protocol/errors.ts';
import { cutShort } from '../failures.ts';
import type { RandomAccess } from '../random-access.ts';

const SIGNATURE = 'ARROW1';
const CONTINUATION = -1;

/** The footer's length and the signature. */
const TAIL_BYTES = 10;

/** Shared tables make a decoder read some bytes of metadata many times, but not this often. */
const READS_A_BYTE = 64;

export interface Located {
  message: Message;
  bodyOffset: number;
}

export interface Contents {
  schema: Schema;
  /** Dictionaries and record batches, each after those it needs. */
  messages: Located[];
}

/** Reads the metadata of the file format or the stream format, and none of the data. */
export function contentsOf(access: RandomAccess, file: string): Contents {
  const start = access.read(0, Math.min(access.size, SIGNATURE.length)).toString('latin1');
  if (start.startsWith('FEA1')) {
    throw new InputError(
      `${file}: this is Feather version 1. Convert it in Python: ` +
        'pd.read_feather(path).to_parquet("converted.parquet")',
    );
  }
  if (start === SIGNATURE) return fileContents(access, file);
  if (access.size < 8 || (!start.startsWith('\xff\xff\xff\xff') && start[3] !== '\0')) {
    throw new InputError(`${file}: the content is not Arrow.`);
  }
  return streamContents(access, file);
}

function fileContents(access: RandomAccess, file: string): Contents {
  const tailOffset = access.size - TAIL_BYTES;
  const tail = tailOffset > 0 ? access.read(tailOffset, TAIL_BYTES) : undefined;
  if (tail?.toString('latin1', 4) !== SIGNATURE) throw cutShort(file, 'Arrow');
  const length = tail.readInt32LE(0);
  const footer = Footer.decode(guarded(access.read(tailOffset - length, length)));
  const messages = [...footer.dictionaryBatches(), ...footer.recordBatches()].map(({ offset }) => {
    const located = messageAt(access, offset, file);
    if (!located) throw new Error('the footer points at no batch');
    return located;
  });
  return { schema: footer.schema, messages };
}

function streamContents(access: RandomAccess, file: string): Contents {
  const messages: Located[] = [];
  for (let offset = 0; offset < access.size;) {
    const located = messageAt(access, offset, file);
    if (!located) {
      if (access.size - offset > 8) throw new Error('more data follows the end of the stream');
      break;
    }
    messages.push(located);
    offset = located.bodyOffset + located.message.bodyLength;
  }
  const first = messages.shift()?.message;
  if (!first?.isSchema()) throw new Error('the stream does not start with a schema');
  return { schema: first.header(), messages };
}

/** Undefined at the marker that ends a stream. Writers before 2019 put no marker before a length. */
function messageAt(access: RandomAccess, offset: number, file: string): Located | undefined {
  const within = (end: number): number => {
    if (end > access.size) throw cutShort(file, 'Arrow');
    return end;
  };
  const wordBefore = (end: number): number => access.read(within(end) - 4, 4).readInt32LE(0);
  const start = offset + (wordBefore(offset + 4) === CONTINUATION ? 8 : 4);
  const length = wordBefore(start);
  if (length === 0) return undefined;
  const bodyOffset = within(start + length);
  const message = Message.decode(guarded(access.read(start, length)));
  if (!(message.bodyLength >= 0)) throw new Error('a batch has a negative length');
  within(bodyOffset + message.bodyLength);
  return { message, bodyOffset };
}

/**
 * The FlatBuffers runtime checks no bounds: it follows a damaged count through billions of zeros
 * until memory runs out. Through this view, such a read throws.
 */
function guarded(metadata: Buffer): Uint8Array {
  let readsLeft = READS_A_BYTE * metadata.length;
  return new Proxy(metadata, {
    get(bytes, key) {
      const found: unknown = Reflect.get(bytes, key);
      if (typeof found === 'function') return found.bind(bytes);
      const index = typeof key === 'string' && !Number.isNaN(Number(key));
      if (index && (found === undefined || readsLeft-- < 0)) {
        throw new Error('it points outside itself');
      }
      return found;
    },
  });
}
