import { UsageError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { Coverage } from '../schedule/coverage.ts';
import { defineScheduleMethod, type SamplerContext } from '../schedule/schedule-method.ts';
import { acsCharts, acsWarnings, type Agreement, type Block } from './evidence.ts';
import { importSnapshots, type Imported } from './imported.ts';
import { parameters } from './parameters.ts';
import { highest, mixed, mixes, type Snapshot } from './scores.ts';
import { Student, teacherOf, type Teacher } from './student.ts';

/** About as many as the paper makes. */
const DEFAULT_SELECTIONS = 10;

interface Prepared {
  labels: Int32Array;
  members: Int32Array[];
  source: Teacher | Imported;
}

/** The agreement of a second student, on random subsets: at the start, and after each block. */
async function randomControl(
  context: SamplerContext,
  student: Student,
  interval: number,
): Promise<number[]> {
  const { size, rowsPerEpoch, epochs } = context.plan;
  const random = new Random(context.random.below(2 ** 32));
  const agreements = [await student.agreement()];
  for (let first = 0; first < epochs; first += interval) {
    const rows = random.sample(positions(size), rowsPerEpoch);
    for (let epoch = first; epoch < Math.min(epochs, first + interval); epoch++) {
      await student.learn(random.shuffle(rows));
    }
    agreements.push(await student.agreement());
  }
  return agreements;
}

export const acs = defineScheduleMethod({
  id: 'acs',
  title: 'ACS',
  summary:
    'For fine-tuning a low-bit copy of a trained model: first the rows that it gets wrong, later those where it departs from its teacher.',
  citation: 'Efficient and Robust Quantization-aware Training via Adaptive Coreset Selection',
  adaptation:
    "Without files of your own, the teacher is Winnow's small network and the student its copy with rounded weights, at a fixed step where the paper learns one. That says little about your model.",
  caution:
    'It is for distilling only, and favours wrong labels. Training from scratch on its rows loses heavily to a fixed random subset, and on Fashion-MNIST even its own student did no better than on random rows.',
  needs: ['labels'],
  unit: 'epoch',
  parameters,

  async prepare(context, { teacher, student }): Promise<Prepared> {
    if (Boolean(teacher) !== Boolean(student)) {
      throw new UsageError(
        "ACS takes the teacher's and the student's probabilities together. Give both files, or neither.",
      );
    }
    const { labels, members } = context.pool.target;
    const source = await (teacher
      ? importSnapshots(context, { teacher, student })
      : teacherOf(context));
    return { labels, members, source };
  },

  async *sampler(context, { labels, members, source }, { bits, interval: asked, mix, byClass }) {
    const { plan, random, timed } = context;
    const { epochs } = plan;
    const [student, imported] =
      'weights' in source ? [new Student(context, source, bits), []] : [null, source.snapshots];
    const interval = asked ?? Math.ceil(epochs / (imported.length || DEFAULT_SELECTIONS));
    const [coverage, blocks, own] = [new Coverage(plan.size), [] as Block[], [] as number[]];
    const firstAndLast: Snapshot[] = [];

    for (let first = 0; first < epochs; first += interval) {
      if (student && !timed) own.push(await student.agreement());
      const snapshot =
        (await student?.snapshot()) ?? imported[Math.min(blocks.length, imported.length - 1)];
      const scores = mixed(snapshot, mixes[mix](first / epochs));
      const rows = highest(scores, plan.rowsPerEpoch, byClass ? members : undefined);
      for (let epoch = first; epoch < Math.min(epochs, first + interval); epoch++) {
        yield { rows: coverage.note(random.shuffle(rows)) };
        await student?.learn(rows);
      }
      blocks.push({ firstEpoch: first + 1, rows });
      firstAndLast[0] ??= snapshot;
      firstAndLast[1] = snapshot;
    }
    if (timed) return { diagnostics: [] };

    const warnings = acsWarnings(blocks, firstAndLast[0], labels);
    let agreements: Agreement[] = [];
    if ('weights' in source) {
      if (student) own.push(await student.agreement());
      const control = await randomControl(context, new Student(context, source, bits), interval);
      agreements = own.map((value, at) => ({
        epochs: Math.min(epochs, at * interval),
        own: value,
        random: control[at],
      }));
    } else {
      warnings.push(...source.warnings);
      if (imported.length !== blocks.length) {
        warnings.push(
          `The student's file has ${counted(imported.length, 'snapshot')} for ${counted(blocks.length, 'selection')}, so ${imported.length < blocks.length ? 'its last one is used again' : 'its last ones go unused'}.`,
        );
      }
    }
    const scored = student ? `a ${bits}-bit student` : "your student's snapshots, replayed";
    return {
      explanation: `${counted(blocks.length, 'selection')}, each kept for up to ${counted(interval, 'epoch')}, by the scores of ${scored}.`,
      diagnostics: [
        ...acsCharts(blocks, firstAndLast[0], firstAndLast[1], agreements),
        coverage.curve('Epoch'),
      ],
      warnings,
    };
  },
});
