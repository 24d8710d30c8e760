import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { UsageError } from '../protocol/errors.ts';
import { Job } from '../worker/compute/job.ts';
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
