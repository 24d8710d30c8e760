import type { Examples } from '../../models/classifier.ts';
import type { QuickTraining } from '../../models/quick-learner.ts';

const EPOCHS = 6;
const FEWEST_STEPS = 70;
const LEARNING_RATE = 0.015;

/** How the stand-in for the curator's model trains on a subset: always from scratch. */
export function studentTraining(examples: Examples, rows: Int32Array): QuickTraining {
  // A step has a fixed cost of about 200 rows, so larger subsets take larger batches.
  const batchSize = rows.length < 1000 ? 128 : rows.length < 10_000 ? 256 : 512;
  const fewestSteps = Math.min(FEWEST_STEPS, 25 + Math.ceil(rows.length / 4));
  const steps = Math.max(fewestSteps, Math.ceil((EPOCHS * rows.length) / batchSize));
  return { examples, rows, steps, batchSize, rate: LEARNING_RATE };
}
