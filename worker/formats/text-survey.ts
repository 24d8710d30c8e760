import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, UsageError } from '../../protocol/errors.ts';
import { formatCount, quoted } from '../../protocol/words.ts';
import type { ByteSource } from './source.ts';
import type { ReadOptions } from './table.ts';
import { wholeCharacterBlocks, type TextFile } from './text.ts';

const SAMPLE_BYTES = 1 << 16;

/** What one pass over the bytes found. */
interface Census {
  byteCount: number;
  lineCount: number;
  /** The first line that is not UTF-8, from 1. */
  invalidLine: number | undefined;
  /** Lines with bytes beyond ASCII, one character a byte. */
  sample: string[];
}

/**
 * Finds the encoding and the length of a text file. The whole file is looked at, since the first
 * byte that tells encodings apart can come anywhere. Binary content is an `InputError`.
 */
export async function surveyText(source: ByteSource, options: ReadOptions): Promise<TextFile> {
  const { file, head } = source;
  if (options.encoding !== undefined) await checkKnown(options.encoding);
  const declared = options.encoding ?? wideEncodingOf(head);
  if (await looksBinary(head, declared)) {
    throw new InputError(
      options.encoding === undefined
        ? `${file}: the content is neither text nor a binary format that Winnow reads.`
        : `${file}: the content is not ${options.encoding} text. Check --encoding.`,
    );
  }

  const { byteCount, lineCount, invalidLine, sample } = await takeCensus(source, options);
  const text = { source, byteCount, lineCount, encoding: declared ?? 'utf-8', warnings: [] };
  if (declared !== undefined || invalidLine === undefined) return text;

  const place = `${file}, line ${formatCount(invalidLine)}`;
  const advice = 'If letters look wrong, name the encoding with --encoding.';
  if (head.toString('latin1', 0, 3) === '\xef\xbb\xbf' || mostlyUtf8(sample)) {
    const warning = `${place}: bytes that are not UTF-8 were read as windows-1252. ${advice}`;
    return { ...text, warnings: [warning] };
  }
  const encoding = (await import('./code-page.ts')).guessCodePage(sample);
  const warning = `${place}: the text is not UTF-8, so ${encoding} was assumed. ${advice}`;
  return { ...text, encoding, warnings: [warning] };
}

async function checkKnown(encoding: string): Promise<void> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return;
  throw new UsageError(
    `--encoding ${quoted(encoding)} is unknown. Try utf-8, utf-16, windows-1252 or shift_jis.`,
  );
}

/** UTF-16 or UTF-32, by its byte-order mark or by the zero byte beside each ASCII character. */
function wideEncodingOf(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) zeros[at % 2]++;
  const least = Math.max(1, head.length / 50);
  if (zeros[1] > least + 4 * zeros[0] && head.includes('\n\0')) return 'utf-16le';
  if (zeros[0] > least + 4 * zeros[1] && head.includes('\0\n')) return 'utf-16be';
  if (head.length % 2 === 0 && Math.max(...zeros) > 0.4 * head.length) {
    return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  }
  return undefined;
}

async function looksBinary(head: Buffer, encoding: string | undefined): Promise<boolean> {
  const text = encoding
    ? (await import('iconv-lite')).default.decode(head, encoding)
    : head.toString('latin1');
  // eslint-disable-next-line no-control-regex -- these are what text lacks
  const controls = text.match(/[\0-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > 1 + text.length / 50;
}

async function takeCensus(source: ByteSource, { job }: ReadOptions): Promise<Census> {
  const census: Census = { byteCount: 0, lineCount: 0, invalidLine: undefined, sample: [] };
  const lineEnd = source.head.includes('\r') && !source.head.includes('\n') ? '\r' : '\n';
  const endByte = lineEnd.charCodeAt(0);
  let sampled = 0;
  let lastByte = endByte;
  for await (const { bytes } of wholeCharacterBlocks(source)) {
    job.progress(`Reading ${source.file}`, 0);
    const firstFault = census.invalidLine === undefined && !isUtf8(bytes);
    if (firstFault || (sampled < SAMPLE_BYTES && !isAscii(bytes))) {
      for (const [index, line] of bytes.toString('latin1').split(lineEnd).entries()) {
        if (!/[\x80-\xff]/.test(line)) continue;
        if (firstFault && !isValid(line)) census.invalidLine ??= census.lineCount + index + 1;
        if (sampled >= SAMPLE_BYTES) continue;
        census.sample.push(line);
        sampled += line.length;
      }
    }
    for (let at = bytes.indexOf(endByte); at >= 0; at = bytes.indexOf(endByte, at + 1)) {
      census.lineCount++;
    }
    census.byteCount += bytes.length;
    lastByte = bytes.at(-1) ?? lastByte;
  }
  if (lastByte !== endByte) census.lineCount++;
  return census;
}

/** A legacy code page forms valid UTF-8 only by accident, and then rarely. */
function mostlyUtf8(lines: string[]): boolean {
  const runs = lines.join('\n').match(/[\x80-\xff]+/g) ?? [];
  return runs.filter(isValid).length >= runs.length / 2;
}

function isValid(bytes: string): boolean {
  return isUtf8(Buffer.from(bytes, 'latin1'));
}
