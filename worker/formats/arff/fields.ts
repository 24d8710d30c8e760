import { quoted } from '../../../protocol/words.ts';
import { LineFault } from '../arrays/lines.ts';

/** Null for a bare `?` or for nothing at all. */
export type Field = string | null;

const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Where the quoted text that opens at `start` ends, just past its closing quote. */
function quoteEnd(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === text[start]) return at + 1;
  }
  throw new LineFault(`the quote in ${quoted(text.slice(start))} is never closed.`);
}

/**
 * Splits at each `separator` outside quotes, up to any comment. A quote or a `%` inside a word is
 * an ordinary character, as in O'Neil and 5%.
 */
export function splitFields(text: string, separator: ',' | RegExp): string[] {
  if (!/['"%]/.test(text)) return text.split(separator);
  const pieces: string[] = [];
  let start = 0;
  let at = 0;
  for (let wordStart = true; at < text.length;) {
    const character = text[at];
    if (wordStart && character === '%') break;
    if (wordStart && (character === "'" || character === '"')) {
      at = quoteEnd(text, at);
      continue;
    }
    if (separator === ',' ? character === ',' : separator.test(character)) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
    wordStart = ' \t,{}'.includes(character);
    at++;
  }
  return [...pieces, text.slice(start, at)];
}

export function withoutComment(text: string): string {
  return text.includes('%') ? splitFields(text, ',').join(',').trim() : text;
}

/** Weka itself parts values at spaces as well as at commas. */
export function splitWords(text: string): string[] {
  return splitFields(text, /[\s,]/).filter(Boolean);
}

export function fieldOf(piece: string): Field {
  const text = piece.trim();
  if (text === '' || text === '?') return null;
  if ((text[0] !== "'" && text[0] !== '"') || quoteEnd(text, 0) < text.length) return text;
  return text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|[nrt\\'"%])/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (escapes[code] ?? code),
    );
}

/** The first word or quoted text, and what follows it. */
export function takeWord(text: string): [Field, string] {
  const end = /^['"]/.test(text) ? quoteEnd(text, 0) : text.search(/[\s{]|$/);
  return [fieldOf(text.slice(0, end)), text.slice(end).trim()];
}
