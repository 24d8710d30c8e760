import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { stampOf } from '../source.ts';
import type { Verbatim } from '../table.ts';
import { detached, type TextFile } from '../text.ts';
import { NO_SEPARATOR, WHITESPACE, type Dialect } from './records.ts';

/** `rows` reads the table's rows again. They are cut or padded to `width` cells. */
export async function verbatimOf(
  { source }: TextFile,
  { separator }: Dialect,
  header: string[] | undefined,
  width: number,
  rows: (job: Job) => AsyncIterable<string[][]>,
): Promise<Verbatim> {
  const fitted = (cells: string[]): string[] =>
    cells.length === width ? cells : Array.from({ length: width }, (_, at) => cells[at] ?? '');
  const opened = await stampOf(source.path);
  return {
    format: 'csv',
    // Neither of these can set off an empty cell.
    separator: separator === WHITESPACE || separator === NO_SEPARATOR ? ',' : separator,
    header: header ? fitted(header).map(detached) : null,
    async *rows(job) {
      // Other rows would be exported under the indices that were chosen.
      if ((await stampOf(source.path)) !== opened) {
        throw new InputError(`${source.file} has changed since it was opened. Open it again.`);
      }
      for await (const batch of rows(job)) yield batch.map(fitted);
    },
  };
}
