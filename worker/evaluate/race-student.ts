/** The teacher and the low-bit student of a race that distils. */
import type { SettingFacts } from '../../protocol/experiment/experiment.ts';
import { tensor } from '../compute/device.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import type { Pool } from '../features/pool.ts';
import { accuracyOf, heldOutOf, type HeldOut } from '../methods/schedule/learner-input.ts';
import { teacherOf } from '../methods/schedule/teacher.ts';
import type { Examples } from '../models/classifier.ts';
import { ProxyLearner } from '../models/proxy-learner.ts';
import { Student, type Distillation } from '../models/student.ts';
import type { Context } from '../signals/signal.ts';
import { workingExamples } from '../signals/working-features.ts';

export type StudentFacts = NonNullable<SettingFacts['student']>;

const judgeBeforeTraining = defineTask(
  import.meta.url,
  'judge-before-training',
  async (input: Distillation & { examples: Examples; heldOut: HeldOut }, context) => {
    const { examples, heldOut, teacher, bits } = input;
    const { network } = new ProxyLearner(examples, context, new Random(0));
    network.weights = tensor(teacher.slice(), teacher.length);
    return {
      bits,
      teacherAccuracy: await accuracyOf(network, heldOut, context),
      untrainedAccuracy: await accuracyOf(new Student(examples, context, input), heldOut, context),
    };
  },
);

/** One teacher serves every schedule and seed, so its training counts in no one's time. */
export async function prepareDistillation(
  context: Context,
  heldOutPool: Pool,
  bits: number,
): Promise<{ distillation: Distillation; student: StudentFacts }> {
  const distillation = { teacher: await teacherOf(context), bits };
  const [examples, heldOut] = [
    await workingExamples(context),
    await heldOutOf(context, heldOutPool),
  ];
  const input = { ...distillation, examples, heldOut };
  return {
    distillation,
    student: await context.compute.run(judgeBeforeTraining, input, context.job),
  };
}

/** The start of a sentence, which goes on with the length of training. */
export function describeDistillation(student: StudentFacts): string {
  const { bits, teacherAccuracy, untrainedAccuracy } = student;
  return `The teacher, a small network trained once on all training rows, scores ${teacherAccuracy.toFixed(1)}%, and its copy with ${bits}-bit weights starts at ${untrainedAccuracy.toFixed(1)}%. By every schedule, that student was trained, step sizes included, on the teacher's probabilities in place of the labels,`;
}
