import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { UsageError } from '../protocol/errors.ts';
import { Job, type Curation, type RequestOf } from '../worker/index.ts';
import { clearProgress, standardOutput } from './terminal.ts';

/**
 * The format that the extension of `path` names, or the first where it has none. `subject` begins
 * the refusal, as in "an audit is".
 */
export function formatOf<Format extends string>(
  path: string | undefined,
  formats: readonly Format[],
  subject: string,
): Format {
  const extension = extname(path ?? '').toLowerCase();
  const format = extension ? formats.find((each) => `.${each}` === extension) : formats[0];
  if (format) return format;
  const choices = formats.map((each) => `.${each}`).join(', ');
  throw new UsageError(`${path}: ${subject} written as ${choices.replace(/, (?=\S+$)/, ' or ')}.`);
}

/** Where to write, and the job to write under. Progress stays out of results on a terminal. */
export function destinationOf(output: string | undefined, job: Job): [string | Writable, Job] {
  clearProgress();
  return output === undefined ? [standardOutput(), new Job()] : [output, job];
}

/** Writes a result that the command has made, to `output` or else to stdout. */
export async function writeResult(
  curation: Curation,
  request: Omit<RequestOf<'exportResult'>, 'path'>,
  output: string | undefined,
  job: Job,
): Promise<string[]> {
  const [path, writing] = destinationOf(output, job);
  return (await curation.exportResult({ ...request, path }, writing)).warnings;
}
