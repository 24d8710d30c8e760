import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { ByteSource } from '../source.ts';
import { chunksOf, type TextFile } from '../text.ts';

const LONGEST_LINE = 1 << 26;

/** What is wrong with a line. `scanLines` adds the file and the line number. */
export class LineFault extends Error {}

/**
 * Calls `visit` with each line that is not blank, trimmed. Progress runs
 * from `from` to `to`, for a reader that takes several scans.
 */
export async function scanLines(
  text: TextFile,
  job: Job,
  [from, to]: [number, number],
  visit: (line: string) => void,
): Promise<void> {
  const { file } = text.source;
  let number = 1;
  let open = '';
  try {
    for await (const chunk of chunksOf(text)) {
      job.progress(`Reading ${file}`, from + (to - from) * chunk.fraction);
      const lines = chunk.text.split('\n');
      lines[0] = open + lines[0];
      if (lines[0].length > LONGEST_LINE) {
        throw new LineFault(`the line is longer than ${formatCount(LONGEST_LINE)} characters.`);
      }
      open = lines.pop() ?? '';
      for (const line of lines) {
        const trimmed = line.trim();
        // DOS programs end a file with Ctrl-Z.
        if (trimmed !== '' && trimmed !== '\x1a') visit(trimmed);
        number++;
      }
    }
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    throw new InputError(`${file}, line ${formatCount(number)}: ${error.message}`);
  }
}

/** The first lines that are not blank, in any encoding but with only their ASCII to be trusted. */
export function firstLines({ head }: ByteSource): string[] {
  return head
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, '')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

/** A number as C, Java or Python prints it, or undefined. */
export function printedNumber(text: string): number | undefined {
  const value = Number(text);
  if (!Number.isNaN(value)) return text === '' ? undefined : value;
  if (/^[-+]?nan$/i.test(text)) return NaN;
  if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}
