import { Parser, TextEnded } from './parser.ts';

export const LINE_EXTENSIONS = ['jsonl', 'ndjson', 'jsonlines'];

/** Records as Python prints them are claimed too, so that the error can say how to save them. */
const RECORD_START = /^\[?\s*\{\s*("[^"\n]*"|'[^'\n]*')\s*:/;

/** Whether a file starts as JSON does, and not as a table whose first cell happens to be JSON. */
export function looksLikeJson(head: Buffer): boolean {
  // Without its zero bytes, UTF-16 and UTF-32 punctuation reads as ASCII.
  const wide = /^(\xff\xfe|\0*\xfe\xff|\0+[\s[{]|[\s[{]\0)/.test(head.toString('latin1', 0, 4));
  const bytes = head.toString('latin1');
  const text = (wide ? bytes.replaceAll('\0', '') : bytes)
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, '')
    .trimStart();
  if (!/^[[{]/.test(text)) return false;
  const parser = new Parser(text);
  try {
    parser.value();
  } catch (error) {
    return error instanceof TextEnded || RECORD_START.test(text);
  }
  const rest = text.slice(parser.at).replace(/^,(?=\s*(\n|\{|$))/, '');
  if (text.startsWith('{') && /^ *[\r\n]/.test(rest)) return true;
  return !rest.startsWith('\t') && ['', text[0]].includes(rest.trimStart().charAt(0));
}
