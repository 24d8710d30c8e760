import { isUtf8 } from 'node:buffer';
import { blocksOf, type ByteSource } from './source.ts';

/** A source known to be text, as `surveyText` describes it. */
export interface TextFile {
  source: ByteSource;
  encoding: string;
  byteCount: number;
  /** Exact for most files, but mixed line ends and UTF-16 can put it off: size buffers by it. */
  lineCount: number;
  warnings: string[];
}

export interface TextChunk {
  text: string;
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
}

/** The text in pieces of any length, with no byte-order mark. Every line ends in `\n`. */
export async function* chunksOf(file: TextFile): AsyncGenerator<TextChunk> {
  let atStart = true;
  let afterReturn = false;
  let lineOpen = false;
  for await (const chunk of decode(file)) {
    let { text } = chunk;
    if (text === '') continue;
    if (atStart) text = text.replace(/^\ufeff+/, '');
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    atStart = false;
    afterReturn = text.endsWith('\r');
    // Python's csv module on Windows ends lines in \r\r\n when `newline=''` is forgotten.
    if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
    if (text === '') continue;
    lineOpen = !text.endsWith('\n');
    yield { text, fraction: chunk.fraction };
  }
  if (lineOpen) yield { text: '\n', fraction: 1 };
}

/** Blocks that never end inside a UTF-8 character. A block is overwritten by the next. */
export async function* wholeCharacterBlocks(source: ByteSource): ReturnType<typeof blocksOf> {
  let held = Buffer.alloc(0);
  for await (const block of blocksOf(source)) {
    const bytes = held.length > 0 ? Buffer.concat([held, block.bytes]) : block.bytes;
    let end = bytes.length;
    while (end > bytes.length - 3 && bytes[end - 1] >> 6 === 0b10) end--;
    end = bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length;
    held = Buffer.from(bytes.subarray(end));
    yield { bytes: bytes.subarray(0, end), fraction: block.fraction };
  }
  if (held.length > 0) yield { bytes: held, fraction: 1 };
}

/** V8 keeps a whole chunk alive for any slice of it, so text that is kept is copied out. */
export function detached(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}

async function* decode({ source, encoding }: TextFile): AsyncGenerator<TextChunk> {
  if (encoding === 'utf-8') {
    for await (const { bytes, fraction } of wholeCharacterBlocks(source)) {
      yield { text: isUtf8(bytes) ? bytes.toString() : await mend(bytes), fraction };
    }
    return;
  }
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding);
  for await (const { bytes, fraction } of blocksOf(source)) {
    // Some decoders keep a view of their input until the next call.
    yield { text: decoder.write(Buffer.from(bytes)), fraction };
  }
  yield { text: decoder.end() ?? '', fraction: 1 };
}

/** Decodes UTF-8 into which some windows-1252 text was pasted. */
async function mend(bytes: Buffer): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  const character =
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  return bytes.toString('latin1').replace(character, (match) => {
    const sequence = Buffer.from(match, 'latin1');
    return isUtf8(sequence) ? sequence.toString() : iconv.decode(sequence, 'windows-1252');
  });
}
