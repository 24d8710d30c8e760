import { floats } from '../../compute/device.ts';
import { positions } from '../../compute/order.ts';
import { seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { learners, trainClassifier, type Training } from '../../models/learner.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingExamples } from '../../signals/working-features.ts';

/** Half of the judging learner's training, since the teacher is most of the time that ACS takes. */
const TEACHING = { ...learners.mlp, epochs: 10, fewestSteps: 300 };

const trainTeacher = defineTask(import.meta.url, 'teacher', async (training: Training, context) =>
  floats((await trainClassifier(training, context)).weights),
);

/** The weights of the proxy, trained in full precision on all of the pool's rows. */
export async function teacherOf(context: Context): Promise<Float32Array> {
  const { compute, job, pool } = context;
  const examples = await workingExamples(context);
  const seed = seedFor(context.seed, 'teacher');
  const [weights] = await remember(context, { name: 'teacher', uses: ['labels', 'seed'] }, () => {
    const training = { ...TEACHING, examples, rows: positions(pool.size), seed };
    return compute.map(trainTeacher, [training], job, 'Training the teacher');
  });
  return weights;
}
