import { floats } from '../../compute/device.ts';
import { spans } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import { learners, predictedClasses, trainClassifier } from '../../models/learner.ts';
import type { Training } from '../../models/learner.ts';
import { proxyShape } from '../../models/proxy-learner.ts';
import { probabilitiesBy, QuantizedStudent } from '../../models/quantized.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { rateAt } from '../schedule/plan.ts';
import type { SamplerContext } from '../schedule/schedule-method.ts';
import { blankSnapshot, scoreRow, type Snapshot } from './scores.ts';

/** The paper's rate for Adam. */
const LEARNING_RATE = 1.25e-3;
const BLOCK_ROWS = 2048;
const AGREEMENT_ROWS = 5000;
/** Half of the judging learner's training, since the teacher is most of the time that ACS takes. */
const TEACHING = { ...learners.mlp, epochs: 10, fewestSteps: 300 };

export interface Teacher {
  examples: Examples;
  weights: Float32Array;
}

const trainTeacher = defineTask(import.meta.url, 'teacher', async (training: Training, context) =>
  floats((await trainClassifier(training, context)).weights),
);

/** The proxy, trained on all rows. */
export async function teacherOf(context: Context): Promise<Teacher> {
  const { compute, job, pool } = context;
  const examples = await workingExamples(context);
  const seed = seedFor(context.seed, 'teacher');
  const [weights] = await remember(context, { name: 'teacher', uses: ['labels', 'seed'] }, () => {
    const training = { ...TEACHING, examples, rows: positions(pool.size), seed };
    return compute.map(trainTeacher, [training], job, 'Training the teacher');
  });
  return { examples, weights };
}

/** The teacher's low-bit copy, in training by the plan. */
export class Student {
  private readonly context: SamplerContext;
  private readonly examples: Examples;
  private readonly model: QuantizedStudent;
  private steps = 0;

  constructor(context: SamplerContext, { examples, weights }: Teacher, bits: number) {
    this.context = context;
    this.examples = examples;
    this.model = new QuantizedStudent(context, proxyShape(examples), weights, bits);
  }

  async learn(rows: Int32Array): Promise<void> {
    const { plan, job } = this.context;
    for (const { start, end } of spans(rows.length, plan.batchSize)) {
      job.throwIfCancelled();
      const rate = LEARNING_RATE * rateAt(this.steps++, plan.steps);
      await this.model.distil(this.examples.features, rows.subarray(start, end), rate);
    }
  }

  async snapshot(): Promise<Snapshot> {
    const { features, labels, classCount } = this.examples;
    const [all, snapshot] = [positions(features.rows), blankSnapshot(features.rows)];
    for (const { start, end } of spans(all.length, BLOCK_ROWS)) {
      this.context.job.throwIfCancelled();
      const rows = all.subarray(start, end);
      const own = await probabilitiesBy(this.model.network, features, rows);
      const taught = await probabilitiesBy(this.model.teacher, features, rows);
      rows.forEach((row, at) => {
        const [from, to] = [at * classCount, (at + 1) * classCount];
        scoreRow(snapshot, row, labels[row], own.subarray(from, to), taught.subarray(from, to));
      });
    }
    return snapshot;
  }

  /** The percent of a fixed sample of rows to which it gives the teacher's class. */
  async agreement(): Promise<number> {
    const { features, classCount } = this.examples;
    const rows = new Random(0).sample(positions(features.rows), AGREEMENT_ROWS);
    const own = predictedClasses(await this.model.network.predict(features, rows), classCount);
    const wanted = predictedClasses(await this.model.teacher.predict(features, rows), classCount);
    return (100 * own.filter((label, at) => label === wanted[at]).length) / rows.length;
  }
}
