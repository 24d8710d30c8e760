import { UsageError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import { Student } from '../../models/student.ts';
import { Coverage } from '../schedule/coverage.ts';
import { defineScheduleMethod } from '../schedule/schedule-method.ts';
import { acsCharts, acsWarnings, describeStudent, snapshotWarnings } from './evidence.ts';
import { stepSizeTable, type Block } from './evidence.ts';
import { importSnapshots, type Imported } from './imported.ts';
import { parameters } from './parameters.ts';
import { highest, mixed, mixes, type Snapshot } from './scores.ts';
import { agreementOf, randomControl, snapshotOf } from './student.ts';

/** About as many as the paper makes. */
const DEFAULT_SELECTIONS = 10;

interface Prepared {
  labels: Int32Array;
  members: Int32Array[];
  /** Null: the scores are those of the learner. */
  imported: Imported | null;
}

export const acs = defineScheduleMethod({
  id: 'acs',
  title: 'ACS',
  summary:
    'For distilling a trained model into a low-bit copy: first the rows that the copy gets wrong, later those where it departs from its teacher.',
  citation: 'Efficient and Robust Quantization-aware Training via Adaptive Coreset Selection',
  adaptation:
    "Without files of your own, the teacher is Winnow's small network, and the student its copy with low-bit weights and a learned step size for each layer (LSQ). Activations stay in full precision. That says little about your model.",
  caution:
    'It is for distilling only, and favours wrong labels: training from scratch on its rows loses heavily to a fixed random subset. Distilling the small network, it did no better than random rows on CIFAR-10 or Fashion-MNIST.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice: 'Its paper tries no smaller share. Use RS2, or raise the share.',
  },
  needs: ['labels'],
  unit: 'epoch',
  distils: true,
  parameters,

  student: ({ bits, teacher }) => ({ bits, isFollowed: !teacher }),

  async prepare(context, { teacher, student }): Promise<Prepared> {
    if (Boolean(teacher) !== Boolean(student)) {
      throw new UsageError(
        "ACS takes the teacher's and the student's probabilities together. Give both files, or neither.",
      );
    }
    const { labels, members } = context.pool.target;
    const imported = teacher ? await importSnapshots(context, { teacher, student }) : null;
    return { labels, members, imported };
  },

  async *sampler(context, { labels, members, imported }, { bits, interval: asked, mix, byClass }) {
    const { plan, learner, random, timed } = context;
    const [{ epochs }, given] = [plan, imported?.snapshots ?? []];
    const student = !imported && learner instanceof Student ? learner : null;
    const interval = asked ?? Math.ceil(epochs / (given.length || DEFAULT_SELECTIONS));
    const [coverage, blocks, own] = [new Coverage(plan.size), [] as Block[], [] as number[]];
    const [firstAndLast, firstSteps] = [[] as Snapshot[], student?.stepSizes ?? []];

    for (let first = 0; first < epochs; first += interval) {
      if (student && !timed) own.push(await agreementOf(student));
      const snapshot = student
        ? await snapshotOf(student)
        : given[Math.min(blocks.length, given.length - 1)];
      const scores = mixed(snapshot, mixes[mix](first / epochs));
      const rows = highest(scores, plan.rowsPerEpoch, byClass ? members : undefined);
      for (let epoch = first; epoch < Math.min(epochs, first + interval); epoch++)
        yield { rows: coverage.note(random.shuffle(rows)) };
      blocks.push({ firstEpoch: first + 1, rows });
      firstAndLast[0] ??= snapshot;
      firstAndLast[1] = snapshot;
    }
    if (timed) return { diagnostics: [] };

    if (student) own.push(await agreementOf(student));
    const control = student ? await randomControl(context, student.untrained(), interval) : [];
    const agreements = own.map((value, at) => ({
      epochs: Math.min(epochs, at * interval),
      own: value,
      random: control[at],
    }));
    const scored = student
      ? describeStudent(bits, agreements)
      : "your student's snapshots, replayed.";
    return {
      explanation: `${counted(blocks.length, 'selection')}, each kept for up to ${counted(interval, 'epoch')}, by the scores of ${scored}`,
      diagnostics: [
        ...acsCharts(blocks, firstAndLast[0], firstAndLast[1], agreements),
        ...(student ? [stepSizeTable(firstSteps, student.stepSizes)] : []),
        coverage.curve('Epoch'),
      ],
      warnings: [
        ...acsWarnings(blocks, firstAndLast[0], labels),
        ...(imported ? snapshotWarnings(imported, blocks) : []),
      ],
    };
  },
});
