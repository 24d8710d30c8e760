import type { Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import { trainWithEarlyStopping, type Plan } from './early-stopping.ts';
import { outputsOf } from './classifier.ts';
import { Network } from './network.ts';
import { objectiveOf, type WeightedRows } from './objective.ts';
import { softmax } from './softmax.ts';
import { cosine, Trainer } from './trainer.ts';

/** How to train a model from scratch on some of the examples. */
export interface Training extends WeightedRows {
  /** 0 for a linear model. */
  hidden: number;
  epochs: number;
  /** However few the rows. */
  fewestSteps: number;
  batchSize?: number;
  seed: number;
}

/** The learners that subsets are judged by. */
export const learners = {
  mlp: { hidden: 256, epochs: 20, fewestSteps: 600 },
  linear: { hidden: 0, epochs: 20, fewestSteps: 600 },
} satisfies Record<string, Partial<Training>>;

export const LEARNING_RATES = { linear: 1e-2, hidden: 2e-3 };
const BATCH_SIZE = 128;
/** A step moves a linear model's logits less the fewer inputs it has, so below these it is longer. */
const AMPLE_COLUMNS = 256;
/**
 * Where one class has half of the rows, accuracy hardly shows how well the others are ranked, so
 * checkpoints are judged by their log loss too. With many classes it would stop training too soon.
 */
const LOG_LOSS_WEIGHT = 0.25;

function stepsAnEpoch({ rows, batchSize = BATCH_SIZE }: Training): number {
  return Math.max(1, rows.length / batchSize);
}

function stepsOf(training: Training): number {
  const { rows, epochs, fewestSteps } = training;
  return rows.length > 0 ? Math.max(fewestSteps, Math.ceil(epochs * stepsAnEpoch(training))) : 0;
}

/** Where one class has most of the rows, what can be learnt is limited by the others' number. */
function informativeRows({ examples: { labels, classCount }, rows }: Training): number {
  const sizes = new Int32Array(classCount);
  for (const row of rows) sizes[labels[row]]++;
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  return Math.min(rows.length, 2 * (rows.length - largest));
}

function trainerOf(training: Training, { device }: TaskContext, random: Random): Trainer {
  const { examples, hidden, batchSize = BATCH_SIZE } = training;
  const shape = { inputs: examples.features.columns, hidden, outputs: outputsOf(examples) };
  const { loss } = objectiveOf(examples);
  const network = new Network(device, shape, loss, random, informativeRows(training));
  return new Trainer(network, training, batchSize, random);
}

/** Adam on shuffled batches, with a rate that falls to 0 along a cosine. */
export function trainClassifier(training: Training, context: TaskContext): Promise<Network> {
  const steps = stepsOf(training);
  const fullRate = LEARNING_RATES[training.hidden > 0 ? 'hidden' : 'linear'];
  return trainerOf(training, context, new Random(training.seed))
    .drawFrom(positions(training.rows.length))
    .trainUntil(steps, (step) => {
      context.job.progress('', step / steps);
      return fullRate * cosine(step, steps);
    });
}

type Scorer = (outputs: Float32Array, unseen: Int32Array) => Float32Array;

/** For early stopping: about 1 for a row that is predicted well, and 0 for one that is not. */
function scorerOf(training: Training): Scorer {
  const { examples, rows } = training;
  const [{ labels, classCount, wanted }, objective] = [examples, objectiveOf(examples)];
  const start = objective.startingOutputs(training, positions(rows.length));
  if (wanted) {
    const blind = rows.reduce(
      (sum, row) => sum + objective.losses(start, Int32Array.of(row))[0],
      0,
    );
    const unit = blind / rows.length || 1;
    return (outputs, unseen) => objective.losses(outputs, unseen).map((loss) => 1 - loss / unit);
  }
  const hasMajority = start.some((own) => own >= Math.log(0.5));
  return (logits, unseen) => {
    const predicted = predictedClasses(logits, classCount);
    return Float32Array.from(unseen, (row, at) => {
      const hit = Number(predicted[at] === labels[row]);
      if (!hasMajority) return hit;
      const shares = softmax(logits.subarray(at * classCount, (at + 1) * classCount));
      return hit + LOG_LOSS_WEIGHT * Math.log(Math.max(shares[labels[row]], 1e-6));
    });
  };
}

/** Like `trainClassifier`, but it starts from the classes' shares and stops before it overfits. */
function trainValidated(training: Training, context: TaskContext): Promise<Network> {
  const { examples, rows, weights, hidden } = training;
  const [{ features }, score] = [examples, scorerOf(training)];
  const [steps, random] = [stepsOf(training), new Random(training.seed)];
  const narrowness = Math.sqrt(Math.max(1, AMPLE_COLUMNS / features.columns));
  const fullRate = hidden > 0 ? LEARNING_RATES.hidden : LEARNING_RATES.linear * narrowness;
  const plan: Plan = {
    rowCount: rows.length,
    weights,
    steps,
    stepsAnEpoch: stepsAnEpoch(training),
    rate(share, step) {
      context.job.progress('', step / steps);
      return fullRate * share;
    },
    start(from) {
      const trainer = trainerOf(training, context, random);
      trainer.network.startFrom(objectiveOf(examples).startingOutputs(training, from));
      return trainer.drawFrom(from);
    },
    async scores(network, fold) {
      const unseen = fold.map((at) => rows[at]);
      return score(await network.predict(features, unseen), unseen);
    },
  };
  return trainWithEarlyStopping(plan, random);
}

/** Each row's class: that of its largest logit, and the lowest of equals. */
export function predictedClasses(logits: Float32Array, classCount: number): Int32Array {
  return new Int32Array(logits.length / classCount).map((_, row) => {
    let best = 0;
    for (let at = 1; at < classCount; at++) {
      if (logits[row * classCount + at] > logits[row * classCount + best]) best = at;
    }
    return best;
  });
}

type Query = Training & { queries: Matrix; queryRows?: Int32Array };

async function logitsAfterTraining(input: Query, context: TaskContext): Promise<Float32Array> {
  const { queries, queryRows = positions(queries.rows) } = input;
  return (await trainValidated(input, context)).predict(queries, queryRows);
}

/** Trains with early stopping, then gives the outputs for `queryRows` of `queries`, or of them all. */
export const trainAndPredict = defineTask(
  import.meta.url,
  'train-and-predict',
  logitsAfterTraining,
);

/** The same, but gives each row's class. */
export const trainAndClassify = defineTask(
  import.meta.url,
  'train-and-classify',
  async (input: Query, context) =>
    predictedClasses(await logitsAfterTraining(input, context), input.examples.classCount),
);
