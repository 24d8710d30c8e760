/** What ACS reads from the low-bit student that is being trained. */
import { spans } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { predictedClasses } from '../../models/learner.ts';
import type { Student } from '../../models/student.ts';
import { rateAt } from '../schedule/plan.ts';
import type { SamplerContext } from '../schedule/schedule-method.ts';
import { blankSnapshot, scoreRow, type Snapshot } from './scores.ts';

const BLOCK_ROWS = 2048;
const AGREEMENT_ROWS = 5000;

export async function snapshotOf(student: Student): Promise<Snapshot> {
  const { features, labels, classCount } = student.examples;
  const [all, snapshot] = [positions(features.rows), blankSnapshot(features.rows)];
  for (const { start, end } of spans(all.length, BLOCK_ROWS)) {
    const rows = all.subarray(start, end);
    const { own, taught } = await student.probabilities(rows);
    rows.forEach((row, at) => {
      const [from, to] = [at * classCount, (at + 1) * classCount];
      scoreRow(snapshot, row, labels[row], own.subarray(from, to), taught.subarray(from, to));
    });
  }
  return snapshot;
}

/** The percent of a fixed sample of rows to which it gives the teacher's class. */
export async function agreementOf(student: Student): Promise<number> {
  const { features, classCount } = student.examples;
  const rows = new Random(0).sample(positions(features.rows), AGREEMENT_ROWS);
  const { own, taught } = await student.probabilities(rows);
  const [given, wanted] = [own, taught].map((shares) => predictedClasses(shares, classCount));
  return (100 * given.filter((label, at) => label === wanted[at]).length) / rows.length;
}

/** The agreement of an untrained student, on random subsets: at the start, and after each block. */
export async function randomControl(
  { plan, job, random: source }: SamplerContext,
  student: Student,
  interval: number,
): Promise<number[]> {
  const random = new Random(source.below(2 ** 32));
  const agreements = [await agreementOf(student)];
  for (let first = 0, steps = 0; first < plan.epochs; first += interval) {
    const rows = random.sample(positions(plan.size), plan.rowsPerEpoch);
    for (let epoch = first; epoch < Math.min(plan.epochs, first + interval); epoch++) {
      random.shuffle(rows);
      for (const { start, end } of spans(rows.length, plan.batchSize)) {
        job.throwIfCancelled();
        await student.step(rows.subarray(start, end), undefined, rateAt(steps++, plan.steps));
      }
    }
    agreements.push(await agreementOf(student));
  }
  return agreements;
}
