import { UsageError } from '../../../protocol/errors.ts';
import type { QueueFormat } from '../../../protocol/methods/labelling.ts';
import type { Job } from '../../compute/job.ts';
import { BOXES_ARE_NO_ANSWERS } from '../../dataset/answers/cells.ts';
import { isAnswerColumn, keyColumns } from '../../dataset/answers/rows.ts';
import { NOTHING_TO_SHOW, tellingColumns } from '../../dataset/answers/telling-columns.ts';
import { pictureColumn, type Dataset } from '../../dataset/dataset.ts';
import { rowKeyColumn } from '../../dataset/keys/row-keys.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { batchesOf, type Chunks, type Reporting } from '../files/chunks.ts';
import { writeChunks, type Destination } from '../files/write-file.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { sourcePathsOf } from '../subset/from-dataset.ts';
import { indexColumn } from '../subset/lists.ts';
import { csvChunks } from '../writers/csv.ts';
import { taskChunks } from './label-studio.ts';

async function* indexChunks(_: Dataset, rows: Int32Array, { job }: Reporting): Chunks {
  for await (const batch of batchesOf(rows, job, () => 1)) yield `${batch.join('\n')}\n`;
}

/** A sheet whose last column is to be filled in. */
async function* sheetChunks(dataset: Dataset, rows: Int32Array, report: Reporting): Chunks {
  const { rowCount } = dataset.sources;
  const shown = tellingColumns(dataset).map((column) =>
    isAnswerColumn(column) ? { ...column, name: `source_${column.name}` } : column,
  );
  const [keys, pictures] = [keyColumns(dataset), pictureColumn(dataset)];
  const sourcePaths = sourcePathsOf(dataset);
  const hasFiles =
    pictures?.kind === 'image' && !columnsWithoutFiles({ columns: [pictures], sourcePaths }).length;
  if (pictures && !hasFiles) {
    report.warnings.push(
      'The pictures have no files of their own, so a CSV cannot point to them. Label Studio tasks (.json) hold them.',
    );
  } else if (!pictures && shown.length + keys.length === 0) report.warnings.push(NOTHING_TO_SHOW);

  const values = new Array<null>(rowCount).fill(null);
  const rowKeys = await rowKeyColumn(dataset, report.job, rows);
  yield* csvChunks(
    [
      indexColumn('index', rowCount),
      ...keys,
      ...shown,
      rowKeys,
      ...(dataset.task === 'detection' ? [] : [{ kind: 'text' as const, name: 'label', values }]),
    ],
    rows,
    report,
  );
}

const writers = { txt: indexChunks, csv: sheetChunks, 'label-studio': taskChunks };

/** The `rows` in their order, to be labelled elsewhere. `readAnswers` reads what comes back. */
export async function writeQueue(
  { edited: { dataset } }: Workspace,
  rows: number[],
  format: QueueFormat,
  target: Destination,
  job: Job,
): Promise<string[]> {
  const beyond = rows.find((row) => row >= dataset.sources.rowCount);
  if (beyond !== undefined) throw new UsageError(`There is no row ${beyond}.`);
  const report: Reporting = { job, warnings: [] };
  if (dataset.task === 'detection' && format !== 'txt') report.warnings.push(BOXES_ARE_NO_ANSWERS);
  const chunks = writers[format](dataset, Int32Array.from(rows), report);
  await writeChunks(target, chunks, sourcePathsOf(dataset), job);
  return report.warnings;
}
