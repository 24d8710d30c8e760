import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { spans, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import { predictedClasses } from '../../models/learner.ts';
import type { Agreement } from './agreement.ts';
import { ceilingsOf, type Schedule } from './ceiling.ts';
import { Student } from './student.ts';
import type { Perturbation } from './views.ts';

const LABELLED_BATCH = 64;
const UNLABELLED_BATCH = 7 * LABELLED_BATCH;
const LEARNING_RATE = 3e-3;
const WARM_UP = { epochs: 20, fewestSteps: 200, mostSteps: 2000 };
const STEPS = 500;
const WATCHED_ROWS = 1000;
const BLOCK_ROWS = 1024;

export interface DashConfig {
  /** Every class has a labelled row, and some rows have no label. */
  examples: Examples;
  schedule: Schedule;
  temperature: number;
  perturbation: Perturbation;
  /** Rows outside the pool, to classify before and after the unlabelled rows are used. */
  queries: Matrix | undefined;
  seed: number;
}

export type Verdicts = Omit<Agreement, 'errors'>;

export interface DashResult {
  /** The rows with no label, and in step with them what the final network makes of each. */
  rows: Int32Array;
  verdicts: Omit<Verdicts, 'confidences'>;
  /** One sample of those rows at the end of each stage, always under the same perturbation. */
  stages: (Verdicts & { ceiling: number })[];
  predicted: { alone: Int32Array; withDash: Int32Array } | undefined;
}

/** A rival that keeps other rows, such as FixMatch in the benchmarks, gives its own `Learner`. */
export async function train(
  config: DashConfig,
  { device, job }: TaskContext,
  Learner = Student,
): Promise<DashResult> {
  const { examples, schedule, queries, seed } = config;
  const random = new Random(seedFor(seed, 'dash'));
  const student = new Learner(device, examples, config.perturbation, random);
  const all = positions(examples.labels.length);
  const labelled = all.filter((row) => examples.labels[row] !== UNLABELLED);
  const rows = all.filter((row) => examples.labels[row] === UNLABELLED);
  const draw = (from: Int32Array, count: number): Int32Array =>
    new Int32Array(count).map(() => from[random.below(from.length)]);
  const classify = async (matrix: Matrix): Promise<Int32Array> => {
    const logits = await student.network.predict(matrix, positions(matrix.rows));
    return predictedClasses(logits, examples.classCount);
  };

  // Warm up on the labelled rows alone.
  const { epochs, fewestSteps, mostSteps } = WARM_UP;
  const wanted = Math.ceil((epochs * labelled.length) / LABELLED_BATCH);
  const warmUpSteps = Math.max(fewestSteps, Math.min(mostSteps, wanted));
  for (let step = 0; step < warmUpSteps; step++) {
    job.progress('', (0.1 * step) / warmUpSteps);
    const [batch, rule] = [draw(labelled, LABELLED_BATCH), { ceiling: 0, temperature: 0 }];
    await student.learn(batch, new Int32Array(0), rule, LEARNING_RATE, random);
  }
  const alone = queries && (await classify(queries));

  // Learn from the unlabelled rows under each ceiling in turn. On the floor, targets turn hard.
  const ceilings = ceilingsOf(schedule);
  const stageSteps = Math.ceil(STEPS / ceilings.length);
  const watched = random.sample(rows, WATCHED_ROWS);
  const stages: DashResult['stages'] = [];
  for (const ceiling of ceilings) {
    const rule = { ceiling, temperature: ceiling > schedule.floor ? config.temperature : 0 };
    for (let step = 0; step < stageSteps; step++) {
      const done = (stages.length + step / stageSteps) / ceilings.length;
      job.progress('', 0.1 + 0.8 * done);
      const rate = LEARNING_RATE * Math.cos((7 * Math.PI * done) / 16);
      const batch = draw(rows, Math.min(UNLABELLED_BATCH, rows.length));
      await student.learn(draw(labelled, LABELLED_BATCH), batch, rule, rate, random);
    }
    const same = new Random(seedFor(seed, 'dash', 'watch'));
    const { labels, confidences, losses } = await student.examine(watched, rule.temperature, same);
    stages.push({ ceiling, labels, confidences, losses });
  }

  // Give every unlabelled row its pseudo-label, and the loss that decides whether it is admitted.
  const verdicts = {
    labels: new Int32Array(rows.length),
    losses: new Float32Array(rows.length),
  };
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    job.progress('', 0.9 + (0.1 * start) / rows.length);
    const block = await student.examine(rows.subarray(start, end), 0, random);
    for (const part of ['labels', 'losses'] as const) verdicts[part].set(block[part], start);
  }
  const predicted = queries && alone && { alone, withDash: await classify(queries) };
  return { rows, verdicts, stages, predicted };
}

export const trainDash = defineTask(import.meta.url, 'train-dash', train);
