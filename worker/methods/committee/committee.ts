import { formatCount } from '../../../protocol/words.ts';
import { joinRows } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { outputsOf, type Examples } from '../../models/classifier.ts';
import { objectiveOf } from '../../models/objective.ts';
import { trainQuickly } from '../../models/quick-learner.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { studentTraining } from '../auto/student.ts';
import { defineQueueMethod } from '../queue/queue-method.ts';
import { NO_DISAGREEMENT, snapped } from '../uncertainty/disagreement.ts';
import { batchHistogram, lowest } from '../uncertainty/ranked-batch.ts';

const MOST_LABELLED_ROWS = 8192;
/** Rows × outputs that each model predicts. */
const MOST_PREDICTIONS = 2e6;
const FEWEST_BATCHES_SCORED = 10;

interface Member {
  examples: Examples;
  labelled: Int32Array;
  scored: Int32Array;
  seed: number;
}

/** Learns from a bootstrap sample of the labelled rows, and gives what it expects of the scored ones. */
const vote = defineTask(import.meta.url, 'vote', async (member: Member, context) => {
  const [{ examples, labelled, scored }, random] = [member, new Random(member.seed)];
  const rows = labelled
    .slice(0, MOST_LABELLED_ROWS)
    .map(() => labelled[random.below(labelled.length)]);
  const network = await trainQuickly(studentTraining(examples, rows), random, context);
  return objectiveOf(examples).expectations(await network.predict(examples.features, scored));
});

/** The variance among the models of the row at this position, summed over its `width` outputs. */
export function varianceAt(votes: Float32Array[], at: number, width: number): number {
  let variance = 0;
  for (let cell = at * width; cell < (at + 1) * width; cell++) {
    const mean = votes.reduce((sum, own) => sum + own[cell], 0) / votes.length;
    for (const own of votes) variance += (own[cell] - mean) ** 2 / votes.length;
  }
  return snapped(variance);
}

export const committee = defineQueueMethod({
  id: 'committee',
  title: 'Committee',
  summary: 'For any kind of label: the rows on which several small networks disagree most.',
  citation: 'Neural Network Ensembles, Cross Validation, and Active Learning',
  adaptation:
    'Each network learns from a bootstrap sample of the labelled rows. The paper asks for one row at a time. A batch is drawn in proportion to a power of the disagreement, so that its rows are not all alike.',
  anyTask:
    "The networks train with the task's own loss, and disagree about the number, each label's chance, or each class's count of boxes.",
  caution:
    'It favours unusual rows. On a multi-label set with weak features it trailed random, and USL did better.',
  needs: ['features', 'labels'],
  parameters: {
    models: {
      type: 'integer',
      title: 'Networks',
      help: 'More give steadier scores.',
      stage: 'fit',
      default: 8,
      min: 2,
      max: 50,
    },
    power: {
      type: 'number',
      title: 'Preference for disagreement',
      help: 'A row is drawn in proportion to its disagreement, to this power. At 0 the batch is random.',
      stage: 'fit',
      default: 2,
      min: 0,
      max: 100,
    },
  },

  async next(context, size, { models, power }) {
    const { pool, candidates, compute, job } = context;
    const [examples, labelled] = [await workingExamples(context), joinRows(pool.target.members)];
    const [width, seed] = [
      outputsOf(examples),
      seedFor(context.seed, 'committee', candidates.length),
    ];
    const random = new Random(seed);
    const affordable = Math.max(Math.floor(MOST_PREDICTIONS / width), FEWEST_BATCHES_SCORED * size);
    const scored = random.sample(candidates, affordable).toSorted();
    const members = Array.from({ length: models }, (_, at) => ({
      examples,
      labelled,
      scored,
      seed: seedFor(seed, 'member', at),
    }));
    const votes = await compute.map(vote, members, job, 'Training the committee');

    const [values, keys] = [0, 1].map(() => new Float32Array(pool.size).fill(NaN));
    scored.forEach((row, at) => {
      values[row] = varianceAt(votes, at, width);
      // The lowest of these keys are a weighted draw without replacement.
      keys[row] =
        Math.log(-Math.log(random.next() || 1e-9)) - power * Math.log(values[row] + 1e-12);
    });
    const rows = lowest(scored, keys, size);
    const help = "The variance of the networks' predictions. A number is standardised first.";
    const score = { name: 'Disagreement', help, values };
    return {
      rows,
      scores: [score],
      explanation:
        scored.length < candidates.length
          ? `Chosen among ${formatCount(scored.length)} unlabelled rows, drawn at random.`
          : undefined,
      diagnostics: [batchHistogram(score, rows, scored)],
      warnings: values.some((value) => value > 0) ? [] : [NO_DISAGREEMENT],
    };
  },
});
