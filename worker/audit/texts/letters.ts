import { folded } from '../../dataset/filter/text.ts';

const GAP = /[\p{P}\s\p{Cf}]/u;
const [UNKNOWN, LETTER, SKIPPED] = [0, 1, 2];
/** By UTF-16 code, filled in as codes are met. */
const kinds = new Uint8Array(2 ** 16);

let codes = new Uint16Array(1024);

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/**
 * A text without case, accents, spaces and punctuation, except what stands between digits. The
 * codes are the thread's own, and the next text overwrites them.
 */
export function letterCodes(text: string): Uint16Array {
  const plain = /[^ -~\n]/.test(text) ? folded(text) : text.toLowerCase();
  if (codes.length < plain.length) codes = new Uint16Array(2 * plain.length);
  let [count, gapStart] = [0, 0];
  for (let at = 0; at < plain.length; at++) {
    const code = plain.charCodeAt(at);
    if (kinds[code] === UNKNOWN) kinds[code] = GAP.test(plain[at]) ? SKIPPED : LETTER;
    if (kinds[code] === SKIPPED) continue;
    if (gapStart < at && isDigit(code) && count > 0 && isDigit(codes[count - 1])) {
      const gap = plain.slice(gapStart, at).trim().replace(/\s+/g, ' ') || ' ';
      for (let each = 0; each < gap.length; each++) codes[count++] = gap.charCodeAt(each);
    }
    codes[count++] = code;
    gapStart = at + 1;
  }
  if (count === 0) for (; count < plain.length; count++) codes[count] = plain.charCodeAt(count);
  return codes.subarray(0, count);
}

export function lettersOf(text: string): string {
  const { buffer, byteLength } = letterCodes(text);
  return Buffer.from(buffer, 0, byteLength).toString('utf16le');
}
