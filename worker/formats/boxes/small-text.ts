/** Small text files that are read whole, and written back in the encoding that they came in. */
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface SmallText {
  /** With its byte-order mark and its own line ends. */
  text: string;
  encoding: string;
  /** As they were read. */
  bytes: Buffer;
}

/** Enough for a code page to be guessed. */
const SAMPLE_BYTES = 1 << 16;

async function encodingOf(bytes: Buffer): Promise<string> {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  const sample = bytes.toString('latin1', 0, SAMPLE_BYTES);
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(sample)?.[1] ?? '';
  if (!/^utf/i.test(declared) && iconv.encodingExists(declared)) return declared;
  return (await import('../code-page.ts')).guessCodePage(sample.split('\n'));
}

/** `given` is the curator's word on the encoding, which only what is not UTF-8 needs. */
export async function decodeText(content: Uint8Array, given?: string): Promise<SmallText> {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const found = await encodingOf(bytes);
  if (found === 'utf-8') return { text: bytes.toString(), encoding: found, bytes };
  const encoding = given !== undefined && iconv.encodingExists(given) ? given : found;
  return { text: iconv.decode(bytes, encoding, { stripBOM: false }), encoding, bytes };
}

export function encodeText({ text, encoding }: SmallText): Buffer {
  return iconv.encode(text, encoding, { addBOM: false });
}
