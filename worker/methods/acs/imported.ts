import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../protocol/errors.ts';
import { spans } from '../../compute/matrix.ts';
import { softmax } from '../../models/softmax.ts';
import { readProbabilities, type Probabilities } from '../../signals/providers/probabilities.ts';
import type { Context } from '../../signals/signal.ts';
import { blankSnapshot, scoreRow, type Snapshot } from './scores.ts';

const BLOCK_ROWS = 8192;

export interface Imported {
  snapshots: Snapshot[];
  warnings: string[];
}

/** The student's file holds one or more snapshots, each laid out as the teacher's. */
export async function importSnapshots(
  context: Context,
  paths: { teacher: string; student: string },
): Promise<Imported> {
  const { job, pool, dataset } = context;
  const { classNames } = dataset.labels;
  const teacher = await readProbabilities(context, paths.teacher);
  if (teacher.models > 1)
    throw new InputError(`${teacher.file}: it holds ${teacher.models} models. Give one teacher.`);
  const student = await readProbabilities(context, paths.student, { rowsEach: teacher.rowCount });

  const warnings = new Set<string>();
  /** Gives probabilities in the order of the dataset's classes, whatever that of the columns. */
  const readerOf = ({ classes, of }: Probabilities, model = 0): ((row: number) => Float64Array) => {
    const scale = of(pool, model);
    for (const warning of scale.warnings) warnings.add(warning);
    return (row) => {
      const logits = new Float64Array(classNames.length).fill(-Infinity);
      scale.logitsAt(row).forEach((logit, column) => (logits[classes[column]] = logit));
      return softmax(logits);
    };
  };
  const labelOf = pool.target.classNames.map((name) => classNames.indexOf(name));
  const taught = readerOf(teacher);
  const snapshots: Snapshot[] = [];
  for (let model = 0; model < student.models; model++) {
    const [own, snapshot] = [readerOf(student, model), blankSnapshot(pool.size)];
    for (const { start, end } of spans(pool.size, BLOCK_ROWS)) {
      job.progress('Reading the probabilities', (model + start / pool.size) / student.models);
      for (let row = start; row < end; row++)
        scoreRow(snapshot, row, labelOf[pool.target.labels[row]], own(row), taught(row));
      await setImmediate();
    }
    snapshots.push(snapshot);
  }
  return { snapshots, warnings: [...warnings] };
}
