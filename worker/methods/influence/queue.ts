import { counted, formatCount } from '../../../protocol/words.ts';
import { rowOf, takeRows, type Matrix } from '../../compute/matrix.ts';
import { joinRows, positions, sortedBy } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { distanceBetween } from '../../signals/centre-distances.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { histogramOf } from '../diagnostics.ts';
import { defineQueueMethod } from '../queue/queue-method.ts';
import { influence } from './influence.ts';
import { withoutAbsentClasses } from './measure.ts';
import { allowsExact, asPowersOfTen, penaltyParameter } from './settings.ts';
import { measureUnlabelled } from './unlabelled.ts';

const MOST_PARTNERS = 512;
const MOST_EXACT_PAIRS = 100_000;
/** Only the head of a large batch is searched for near copies, since every pair is compared. */
const MOST_COMPARED = 500;
/** Rows are near copies below this share of the batch's mean distance. */
const NEAR_SHARE = 0.1;

/** Nothing in the score keeps two like rows out of one batch. */
function copyWarnings(matrix: Matrix, batch: Int32Array): string[] {
  const rows = Array.from(batch.subarray(0, MOST_COMPARED), (row) => rowOf(matrix, row));
  const earlier = rows.map((own, at) => rows.slice(0, at).map((row) => distanceBetween(own, row)));
  const all = earlier.flat();
  const limit = (NEAR_SHARE * all.reduce((sum, each) => sum + each, 0)) / all.length;
  const copies = earlier.filter((distances) => distances.some((each) => each <= limit)).length;
  if (copies === 0) return [];
  return [
    `${counted(copies, 'row is a near copy', 'rows are near copies')} of others in the batch.`,
  ];
}

export const influenceQueue = defineQueueMethod({
  id: influence.id,
  title: influence.title,
  summary:
    'Once each class has a few labels: offers the rows whose loss a small change to the labelled rows would move most.',
  citation: influence.citation,
  adaptation:
    "The model is a linear classifier on the features. Each round scores a random share of a large pool, against at most 512 labelled rows. Except on small problems, the Hessian is K-FAC's, and the measure leaves out how refitting moves a labelled row's own prediction.",
  caution:
    'With few labels a class it does no better than random, and with many classes it loses. Nothing keeps like rows out of one batch.',
  needs: ['features', 'labels'],
  parameters: {
    penalty: penaltyParameter,
    trim: {
      type: 'number',
      title: 'Trim (%)',
      help: "The share of labelled rows to leave out of a row's mean, at each end.",
      stage: 'fit',
      default: 10,
      min: 0,
      max: 49,
    },
    scored: {
      type: 'integer',
      title: 'Rows scored',
      help: 'The most unlabelled rows to consider in a round. They are drawn anew each time.',
      stage: 'fit',
      default: 20_000,
      min: 1,
      max: 10_000_000,
    },
  },

  async next(context, size, { penalty, trim, scored }) {
    const { pool, candidates, seed } = context;
    const { features: matrix, labels, classCount } = await workingExamples(context);
    const known = joinRows(pool.target.members).sort();
    const examples = {
      features: takeRows(matrix, known),
      labels: known.map((row) => labels[row]),
      classCount,
    };
    const [labelled] = withoutAbsentClasses(examples, examples);

    const random = new Random(seedFor(seed, 'influence', known.length));
    const rows = random.sample(candidates, Math.max(size, scored));
    const partners = random.sample(positions(known.length), MOST_PARTNERS);
    const exact =
      rows.length * partners.length <= MOST_EXACT_PAIRS &&
      allowsExact(known.length + rows.length, labelled.classCount * (matrix.columns + 1));
    const problem = { labelled, partners, matrix, rows, penalty, trim, exact };
    const logs = asPowersOfTen(await measureUnlabelled(context, problem));

    const values = new Float32Array(pool.size).fill(NaN);
    rows.forEach((row, at) => (values[row] = logs[at]));
    const falling = values.map((value) => -value);
    const batch = sortedBy(rows, falling).slice(0, size);
    const help = 'How far nudges to the labelled rows move its loss, as a power of ten.';
    const mark = { x: values[batch[size - 1]], label: 'batch' };
    const series = [{ name: 'unlabelled', values: logs }];
    return {
      rows: batch,
      scores: [{ name: 'Influence', help, values }],
      explanation: `Scored ${formatCount(rows.length)} of ${counted(candidates.length, 'unlabelled row')} against ${counted(partners.length, 'labelled row')}, ${exact ? 'exactly' : 'approximately'}.`,
      diagnostics: [histogramOf('Where the batch begins', 'Influence (log 10)', series, [mark])],
      warnings: copyWarnings(matrix, batch),
    };
  },
});
