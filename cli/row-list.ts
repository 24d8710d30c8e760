import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Papa from 'papaparse';
import { InputError } from '../protocol/errors.ts';
import { quoted } from '../protocol/words.ts';
import type { Curation, Job } from '../worker/index.ts';
import { warn } from './terminal.ts';

const INLINE = /^[\d,\s]*$/;

/** Loaded on first use, which few commands come to. */
function papa(): typeof Papa {
  return createRequire(import.meta.url)('papaparse');
}

/** Row numbers given as "3,17,42", or in a file as `winnow select` writes them to .txt or .csv. */
export function rowList(given: string): number[] {
  if (INLINE.test(given))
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
  const text = bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
  const hasHeader = /^\s*"?index\b/.test(text);
  const lines = hasHeader
    ? papa()
        .parse<string[]>(text)
        .data.map(([first], at) => (at > 0 ? first : ''))
    : text.split(/\r\n?|\n/);
  return lines.flatMap((line, at) => {
    const cells = line.split(/[,\s]+/).filter(Boolean);
    if (cells.every((cell) => /^\d+$/.test(cell))) return cells.map(Number);
    throw new InputError(`${given}, line ${at + 1}: ${quoted(line.trim())} is not a row number.`);
  });
}

/** As `rowList`, but a file may also hold ids, picture paths or findings. A pipe holds row numbers. */
export async function rowsNamed(
  given: string | undefined,
  curation: Curation,
  job: Job,
): Promise<number[] | undefined> {
  if (given === undefined) return undefined;
  if (INLINE.test(given) || !statSync(given, { throwIfNoEntry: false })?.isFile())
    return rowList(given);
  const { rows, warnings } = await curation.readRows({ path: given }, job);
  warn(warnings);
  return rows;
}
