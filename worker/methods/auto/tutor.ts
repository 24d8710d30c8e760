import { groupRows, joinRows, positions, rowsWhere, sortedBy } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Beliefs } from '../../models/beliefs.ts';
import type { Examples } from '../../models/classifier.ts';
import { errorNormsOf } from '../../models/error-norms.ts';
import type { Network } from '../../models/network.ts';
import { trainQuickly } from '../../models/quick-learner.ts';
import { apportion, sizesOf } from '../quotas.ts';
import { influences, whitener } from './influence.ts';
import { studentTraining } from './student.ts';

/** Up to this many rows, one row moves the student enough for its influence to be worth finding. */
const INFLUENCE_ROWS = 1000;
/** By how much the subset grows between students, while influence decides and after. */
const GROWTH = { influence: 0.11, mistakes: 0.13 };
const FEWEST_ADDED = 4;
/** The last student ranks all that lies beyond this share of the rows. */
const TUTORED_SHARE = 0.25;
const AUDIENCE_ROWS = 6000;
const FEWEST_CANDIDATES = 5000;
const CANDIDATES_PER_PLACE = 30;

export interface TutorConfig {
  examples: Examples;
  beliefs: Beliefs;
  /** The rows to order, by class, each class led by its most typical row. */
  groups: Int32Array[];
  /** The rows that the student should come to know. Their own labels are not used. */
  audience: Int32Array;
  seed: number;
}

/**
 * Orders each class by growing a subset in rounds: train a student on it, then add the rows that
 * would teach that student most. A row counts only as far as the out-of-fold networks believe its
 * label, which keeps out the rows that nothing could learn.
 */
export const tutor = defineTask(
  import.meta.url,
  'tutor',
  async ({ examples, beliefs, groups, audience, seed }: TutorConfig, context) => {
    const { features, labels, classCount } = examples;
    const random = new Random(seed);
    const sizes = sizesOf(groups);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    const listeners = (): Int32Array => random.sample(audience, AUDIENCE_ROWS);
    const tutoring = {
      examples,
      beliefs,
      whitener: await whitener(context.device, features, listeners()),
    };
    const belief = (row: number): number => beliefs.weights[row * beliefs.width] ** 2;

    const byInfluence = async (student: Network, rows: Int32Array): Promise<Float32Array> => {
      const gains = await influences(context.device, tutoring, student, listeners(), rows);
      return gains.map((gain, at) => (gain > 0 ? gain * belief(rows[at]) : gain));
    };
    // Drawn in proportion to the cube, and not ranked, so that one round's rows are not all alike.
    const byMistakes = async (student: Network, rows: Int32Array): Promise<Float32Array> =>
      (await errorNormsOf(student, examples, rows, context.job)).map(
        (error, at) =>
          3 * Math.log(error * belief(rows[at]) + 1e-9) - Math.log(-Math.log(random.next())),
      );

    let kept = joinRows(groups.map((rows) => rows.subarray(0, 1)));
    let waiting = joinRows(groups.map((rows) => rows.subarray(1)));
    const isKept = new Uint8Array(labels.length);
    while (waiting.length > 0) {
      const progress = Math.min(1, Math.sqrt(kept.length / (TUTORED_SHARE * total)));
      const training = studentTraining(examples, kept);
      const student = await trainQuickly(training, random, context, () =>
        context.job.progress('', progress),
      );

      const isLast = progress === 1;
      const isEarly = !isLast && kept.length < INFLUENCE_ROWS;
      const growth = kept.length * (isEarly ? GROWTH.influence : GROWTH.mistakes);
      const places = isLast ? total : Math.ceil(Math.max(growth, FEWEST_ADDED, classCount / 2));
      const candidates = random.sample(
        waiting,
        Math.max(FEWEST_CANDIDATES, CANDIDATES_PER_PLACE * places),
      );
      const gains = await (isEarly ? byInfluence : byMistakes)(student, candidates);

      const bestFirst = sortedBy(positions(gains.length), gains)
        .reverse()
        .map((at) => candidates[at]);
      const quotas = apportion(Math.min(total, kept.length + places), sizes);
      for (const row of kept) quotas[labels[row]]--;
      const added = rowsWhere(bestFirst, (row, at) => quotas[labels[row]]-- > 0 || at === 0);
      for (const row of added) isKept[row] = 1;
      kept = joinRows([kept, added]);
      waiting = rowsWhere(waiting, (row) => !isKept[row]);
    }
    return groupRows(kept, labels, classCount);
  },
);
