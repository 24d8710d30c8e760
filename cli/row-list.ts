import { readFileSync } from 'node:fs';
import { InputError } from '../protocol/errors.ts';
import { quoted } from '../protocol/words.ts';

/** Row numbers given as "3,17,42", or in a file as `winnow select` writes them to .txt or .csv. */
export function rowList(given: string): number[] {
  if (/^[\d,\s]*$/.test(given))
    return given
      .split(/[,\s]+/)
      .filter(Boolean)
      .map(Number);
  let bytes: Buffer;
  try {
    bytes = readFileSync(given);
  } catch {
    throw new InputError(
      `${given}: this is neither a list of row numbers nor a file that can be read.`,
    );
  }
  // PowerShell redirects output as UTF-16.
  const lines = bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').split(/\r\n?|\n/);
  const hasHeader = /^index\b/.test(lines[0].trim());
  return lines.flatMap((line, at) => {
    const cells = line
      .trim()
      .split(/[,\s]+/)
      .filter(Boolean);
    if (hasHeader && at === 0) return [];
    const rows = hasHeader ? cells.slice(0, 1) : cells;
    if (rows.every((cell) => /^\d+$/.test(cell))) return rows.map(Number);
    throw new InputError(`${given}, line ${at + 1}: ${quoted(line.trim())} is not a row number.`);
  });
}
