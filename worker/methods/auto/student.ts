import type { Examples } from '../../models/classifier.ts';
import type { Lesson } from '../../models/quick-learner.ts';

const BATCH_SIZE = 128;
const EPOCHS = 8;

/** How the stand-in for the curator's model trains on a subset: always from scratch. */
export function studentLesson(examples: Examples, rows: Int32Array): Lesson {
  const fewestSteps = Math.min(100, 30 + rows.length);
  const steps = Math.max(fewestSteps, Math.ceil((EPOCHS * rows.length) / BATCH_SIZE));
  return { examples, rows, steps, batchSize: BATCH_SIZE, rate: 0.01 };
}
