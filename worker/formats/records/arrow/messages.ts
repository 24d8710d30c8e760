import { Schema } from 'apache-arrow';
import { InputError } from '../../../../protocol/errors.ts';
import { cutShort } from '../failures.ts';
import type { RandomAccess } from '../random-access.ts';
import { decodeFooter, decodeMessage, type Message } from './metadata.ts';

const SIGNATURE = 'ARROW1';
const CONTINUATION = -1;

/** The footer's length and the signature. */
const TAIL_BYTES = 10;

export interface Located extends Message {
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
  const { schema, offsets } = decodeFooter(access.read(tailOffset - length, length));
  const messages = offsets.map((offset) => {
    const located = messageAt(access, offset, file);
    if (!located) throw new Error('the footer points at no batch');
    return located;
  });
  return { schema, messages };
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
    offset = located.bodyOffset + located.bodyLength;
  }
  const schema = messages.shift()?.header;
  if (!(schema instanceof Schema)) throw new Error('the stream does not start with a schema');
  return { schema, messages };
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
  const message = decodeMessage(access.read(start, length));
  within(bodyOffset + message.bodyLength);
  return { ...message, bodyOffset };
}
