import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { classColumns } from '../../dataset/probability-columns.ts';
import { scaleOf } from '../../dataset/probability-scale.ts';
import { spans } from '../../compute/matrix.ts';
import { countClasses } from '../../dataset/classes.ts';
import { tableRows } from '../../features/table-rows.ts';
import { readTable } from '../../formats/read.ts';
import type { Table } from '../../formats/table.ts';
import { softmax } from '../../models/softmax.ts';
import type { ScheduleContext } from '../schedule/schedule-method.ts';
import { blankSnapshot, scoreRow, type Snapshot } from './scores.ts';

const BLOCK_ROWS = 8192;

export interface Imported {
  snapshots: Snapshot[];
  warnings: string[];
}

/** Gives probabilities in the order of the dataset's classes, whatever the order of the columns. */
function readerOf(
  table: Table,
  rows: Int32Array,
  { dataset: { labels, trainingRows } }: ScheduleContext,
  warnings: Set<string>,
): (at: number) => Float64Array {
  const counts = countClasses(labels, trainingRows);
  const trained = [...labels.classNames.keys()].filter((label) => counts[label].count > 0);
  if (trained.length < 2) {
    throw new InputError(
      `${table.file}: probabilities are matched to the classes of the dataset's files, which have fewer than two.`,
    );
  }
  const { columns } = classColumns(table, labels.classNames, trained);
  const scale = scaleOf(table.file, columns, rows);
  for (const warning of [...table.warnings, ...scale.warnings]) warnings.add(warning);
  const classes = [...new Set([...columns.map(({ label }) => label), ...trained])];
  return (at) => {
    const logits = new Float64Array(labels.classNames.length).fill(-Infinity);
    scale.logitsAt(rows[at]).forEach((logit, column) => (logits[classes[column]] = logit));
    return softmax(logits);
  };
}

/** The student's file holds one or more snapshots, one below the other, each laid out as the teacher's. */
export async function importSnapshots(
  context: ScheduleContext,
  paths: { teacher: string; student: string },
): Promise<Imported> {
  const { job, pool, dataset } = context;
  const options = { job, expectedRows: dataset.trainingRows.length };
  const teacher = await readTable(paths.teacher, options);
  const rows = tableRows(teacher, dataset, pool);
  const student = await readTable(paths.student, options);
  if (student.rowCount === 0 || student.rowCount % teacher.rowCount !== 0) {
    throw new InputError(
      `${student.file}: it has ${counted(student.rowCount, 'row')}. Give ${formatCount(teacher.rowCount)} for each snapshot of the student, one snapshot below the other.`,
    );
  }

  const labelOf = pool.classNames.map((name) => dataset.labels.classNames.indexOf(name));
  const warnings = new Set<string>();
  const taught = readerOf(teacher, rows, context, warnings);
  const snapshots: Snapshot[] = [];
  for (let first = 0; first < student.rowCount; first += teacher.rowCount) {
    const shifted = rows.map((row) => first + row);
    const [own, snapshot] = [
      readerOf(student, shifted, context, warnings),
      blankSnapshot(pool.size),
    ];
    for (const { start, end } of spans(pool.size, BLOCK_ROWS)) {
      job.progress('Reading the probabilities', (first + start) / student.rowCount);
      for (let row = start; row < end; row++) {
        scoreRow(snapshot, row, labelOf[pool.labels[row]], own(row), taught(row));
      }
      await setImmediate();
    }
    snapshots.push(snapshot);
  }
  return { snapshots, warnings: [...warnings] };
}
