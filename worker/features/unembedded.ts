/** What stands in for the features of text that is opened with `embedText: false`. */
import { createHash } from 'node:crypto';
import { UsageError } from '../../protocol/errors.ts';
import type { DiskCache } from '../compute/disk-cache.ts';
import { Job } from '../compute/job.ts';
import type { Matrix } from '../compute/matrix.ts';
import { cellText } from '../dataset/cells.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { inStretches } from '../dataset/filter/text.ts';
import { textOfRow } from '../dataset/texts.ts';
import type { Block } from './block.ts';
import { textFault } from './text/fault.ts';

/** The values of every such matrix, by which it is known. */
export const NOT_EMBEDDED = new Float32Array();

export function unembeddedMatrix(rows: number): Matrix {
  return { rows, columns: 0, data: NOT_EMBEDDED };
}

export function refuseUnembedded(): never {
  throw new UsageError(
    'This needs embeddings of the text, but the dataset was opened with embedText: false. Open it again without that option.',
  );
}

/** It has no columns, and finds the faults that embedding would. */
export function unembeddedBlock(dataset: Dataset): Block {
  const columns = columnsWith(dataset, 'text');
  const faultOf = dataset.options.encoder
    ? (text: string | null) => (text?.trim() ? undefined : 'the text is empty')
    : textFault;
  return {
    kind: 'vector',
    width: 0,
    warnings: [],
    scaling: 'shared',
    fault: (row) => faultOf(textOfRow(columns, row)),
    values: refuseUnembedded,
  };
}

/** Whatever is cached on disk is found by the features' key, so it must still tell texts apart. */
async function hashOfInputs(dataset: Dataset, job: Job): Promise<string> {
  const hash = createHash('sha256').update('not embedded').update(dataset.splitOfRow);
  for (const column of columnsWith(dataset, 'text', 'features')) {
    await inStretches(dataset.sources.rowCount, new Job(undefined, job.flag), (start, end) => {
      const cells = Array.from({ length: end - start }, (_, at) => cellText(column, start + at));
      hash.update(Int32Array.from(cells, ({ length }) => length));
      for (const cell of cells) hash.update(cell);
    });
  }
  return hash.digest('hex');
}

export async function unembedded(
  { disk, job }: { disk: DiskCache | undefined; job: Job },
  dataset: Dataset,
  rows: Int32Array,
): Promise<{ rows: Int32Array; matrix: Matrix; key: string; asGiven(): never; isPlane: false }> {
  const key = disk ? await hashOfInputs(dataset, job) : '';
  const matrix = unembeddedMatrix(rows.length);
  return { rows, matrix, key, asGiven: refuseUnembedded, isPlane: false };
}
