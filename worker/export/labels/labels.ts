import { rowStates, type LabelFormat } from '../../../protocol/dataset/edits.ts';
import type { PseudoLabels } from '../../../protocol/methods/labelling.ts';
import type { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { keyColumns } from '../../dataset/answers/rows.ts';
import { rowKeyColumn } from '../../dataset/keys/row-keys.ts';
import type { Edited } from '../../features/edited.ts';
import type { Column } from '../../formats/table.ts';
import type { Workspace } from '../../methods/workspace.ts';
import type { Chunks, Reporting } from '../files/chunks.ts';
import { writeChunks, type Destination } from '../files/write-file.ts';
import { sourcePathsOf } from '../subset/from-dataset.ts';
import { indexColumn } from '../subset/lists.ts';
import { csvChunks } from '../writers/csv.ts';
import { jsonLinesChunks } from '../writers/json-lines.ts';
import { labelColumn, originColumn } from './label-columns.ts';

export interface LabelChoice {
  format: LabelFormat;
  pseudo?: PseudoLabels;
}

function columnsOf(
  { dataset, original, overlay }: Edited,
  keys: Column,
  pseudo?: PseudoLabels,
): Column[] {
  const { task } = dataset;
  const columns: Column[] = [
    indexColumn('index', dataset.sources.rowCount),
    ...keyColumns(dataset),
    labelColumn('label', task, overlay.labels),
    labelColumn('original_label', task, {
      ...overlay.labels,
      ofRow: original.dataset.labels.ofRow,
    }),
    originColumn('origin', overlay),
    { kind: 'text', name: 'state', values: Array.from(overlay.states, (at) => rowStates[at]) },
    keys,
  ];
  if (!pseudo) return columns;
  return [
    ...columns,
    labelColumn('pseudo_label', task, { classNames: pseudo.classNames, ofRow: pseudo.labels }),
    { kind: 'number', name: 'pseudo_confidence', values: pseudo.confidences },
  ];
}

async function* chunksOf(columns: Column[], format: LabelFormat, report: Reporting): Chunks {
  const rows = positions(columns[0].values.length);
  if (format === 'csv') return yield* csvChunks(columns, rows, report);
  if (format === 'jsonl') return yield* jsonLinesChunks(columns, rows, report);
  const { parquetChunks } = await import('../parquet/parquet.ts');
  yield* parquetChunks({ columns, sourcePaths: [] }, columns, rows, report);
}

/** Every row's label, where it came from and what became of the row. `readAnswers` reads it back. */
export async function writeLabels(
  { edited }: Workspace,
  { format, pseudo }: LabelChoice,
  target: Destination,
  job: Job,
): Promise<string[]> {
  const report: Reporting = { job, warnings: [] };
  const chunks = chunksOf(
    columnsOf(edited, await rowKeyColumn(edited.dataset, job), pseudo),
    format,
    report,
  );
  await writeChunks(target, chunks, sourcePathsOf(edited.dataset), job);
  return report.warnings;
}
