/** Averages a recording's predictions over the epochs before it learnt wrong labels by heart. */
import type { Job } from '../../compute/job.ts';
import { positions, rowsWhere, sortedBy } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import { blankLogits, record, slotCount, type OutOfFoldLogits } from '../out-of-fold.ts';
import type { PoolRun } from './pool-run.ts';
import type { Prediction } from './prediction.ts';

const LOWEST_LOG_PROBABILITY = -80;
/** The rows whose labels a run backs least. How far an epoch backs them shows its memorisation. */
const WITNESSES = { share: 0.04, fewest: 5 };
/** An epoch that gives the witnesses' labels 4% more counts half as much. */
const MEMORISATION_PENALTY = 16;
/** A row that only late epochs have must still get a mean. */
const LEAST_WEIGHT = 1e-6;
/** In the first epoch the model changes too fast for its rows to be compared. */
const EARLY_EPOCH = 1;

type Visitor = (row: number, prediction: Prediction, run: number, epochAt: number) => void;
type Pass = (visit: Visitor) => Promise<void>;

export interface MeanLogits {
  /** The pool's rows that have a prediction for their label. The logits are in step with them. */
  rows: Int32Array;
  /** Over all the epochs, each by its weight. */
  weighted: OutOfFoldLogits;
  /** Of the second epoch, when the model had seen each label once; undefined if it is the last. */
  early: OutOfFoldLogits | undefined;
}

/** For each row, its label and the classes that got most probability, so memory is bounded. */
class LeadingClasses {
  readonly width: number;
  private readonly classes: Int32Array;
  private readonly mass: Float32Array;
  private readonly classCount: number;

  constructor({ size, target: { labels, classNames } }: Pool) {
    this.classCount = classNames.length;
    const width = (this.width = slotCount(this.classCount));
    this.mass = new Float32Array(size * width);
    this.classes = positions(size * width).map(
      (slot) => (labels[Math.floor(slot / width)] + (slot % width)) % this.classCount,
    );
  }

  of(row: number): Int32Array {
    return this.classes.subarray(row * this.width, (row + 1) * this.width);
  }

  add(row: number, prediction: Prediction): void {
    if (this.width === this.classCount) return;
    const [{ classes, mass }, first, end] = [this, row * this.width, (row + 1) * this.width];
    for (let place = 0; place < prediction.count; place++) {
      const [label, probability] = [
        prediction.classes[place],
        Math.exp(prediction.logProbs[place]),
      ];
      if (label >= this.classCount) continue;
      let [slot, lightest] = [first, first + 1];
      for (; slot < end && classes[slot] !== label; slot++)
        if (slot > first && mass[slot] < mass[lightest]) lightest = slot;
      if (slot < end) mass[slot] += probability;
      else if (probability > mass[lightest])
        [classes[lightest], mass[lightest]] = [label, probability];
    }
  }
}

/** Weighted sums of the log-probabilities of each row's leading classes, and of any other class. */
class LogitSums {
  private readonly leading: LeadingClasses;
  private readonly classCount: number;
  private readonly sums: Float32Array;
  private readonly others: Float32Array;
  private readonly weights: Float32Array;

  constructor({ size, target }: Pool, leading: LeadingClasses) {
    [this.leading, this.classCount] = [leading, target.classNames.length];
    this.sums = new Float32Array(size * leading.width);
    [this.others, this.weights] = [new Float32Array(size), new Float32Array(size)];
  }

  add(row: number, prediction: Prediction, weight: number): void {
    const classes = this.leading.of(row);
    const { length } = classes;
    for (let slot = 0; slot < length; slot++) {
      const logProb = Math.max(LOWEST_LOG_PROBABILITY, prediction.logProbOf(classes[slot]));
      this.sums[row * length + slot] += weight * logProb;
    }
    this.weights[row] += weight;
    if (length === this.classCount) return;
    const each = prediction.probabilityBeyond(classes) / (this.classCount - length);
    this.others[row] += weight * Math.max(LOWEST_LOG_PROBABILITY, Math.log(each));
  }

  /** A row that was never added has even logits. */
  means(rows: Int32Array): OutOfFoldLogits {
    const [means, all] = [
      blankLogits(rows.length, this.classCount),
      new Float32Array(this.classCount),
    ];
    rows.forEach((row, at) => {
      const [classes, weight] = [this.leading.of(row), this.weights[row] || 1];
      all.fill(this.others[row] / weight);
      classes.forEach(
        (each, slot) => (all[each] = this.sums[row * classes.length + slot] / weight),
      );
      record(means, at, classes[0], all);
    });
    return means;
  }
}

/** By run and epoch. A run's weights sum to 1. `confidence` is each row's mean for its label. */
async function epochWeights(
  { size, target: { labels } }: Pool,
  runs: PoolRun[],
  { rows, confidence }: { rows: Int32Array; confidence: Float32Array },
  pass: Pass,
): Promise<number[][]> {
  // A row that has been relabelled since shows nothing of what the model learnt by heart.
  const trained = rowsWhere(rows, (row) => [-1, labels[row]].includes(runs[0].trainedOn[row]));
  const count = Math.max(WITNESSES.fewest, Math.floor(WITNESSES.share * trained.length));
  const isWitness = new Uint8Array(size);
  for (const row of sortedBy(trained, confidence).subarray(0, count)) isWitness[row] = 1;

  const tallies = runs.map(({ epochs }) => epochs.map(() => ({ doubt: 0, seen: 0 })));
  await pass((row, prediction, run, epochAt) => {
    if (!isWitness[row]) return;
    tallies[run][epochAt].doubt -= Math.expm1(prediction.logProbOf(labels[row]));
    tallies[run][epochAt].seen++;
  });
  return tallies.map((own) => {
    const doubts = own.map(({ doubt, seen }) => doubt / (seen || 1));
    const most = doubts.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
    const weights = doubts.map((doubt) => LEAST_WEIGHT + (doubt / most) ** MEMORISATION_PENALTY);
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  });
}

export async function meanLogits(
  pool: Pool,
  runs: PoolRun[],
  job: Job,
  stage: string,
): Promise<MeanLogits> {
  const { labels } = pool.target;
  const scans = 3 * runs.reduce((sum, { epochs }) => sum + epochs.length, 0);
  let done = 0;
  const pass: Pass = async (visit) => {
    for (const [run, { epochs, hasOutput, scan }] of runs.entries()) {
      for (const epochAt of epochs.keys()) {
        job.progress(stage, done++ / scans);
        await scan(epochAt, job, (row, prediction) => {
          if (hasOutput[labels[row]]) visit(row, prediction, run, epochAt);
        });
      }
    }
  };

  const leading = new LeadingClasses(pool);
  const [confidence, visits] = [new Float32Array(pool.size), new Int32Array(pool.size)];
  await pass((row, prediction) => {
    leading.add(row, prediction);
    confidence[row] +=
      (Math.exp(prediction.logProbOf(labels[row])) - confidence[row]) / ++visits[row];
  });
  const rows = rowsWhere(positions(pool.size), (row) => visits[row] > 0);
  const weights = await epochWeights(pool, runs, { rows, confidence }, pass);

  const isLong = runs.some(({ epochs }) => epochs.length > EARLY_EPOCH + 1);
  const [weighted, early] = [
    new LogitSums(pool, leading),
    isLong ? new LogitSums(pool, leading) : undefined,
  ];
  await pass((row, prediction, run, epochAt) => {
    weighted.add(row, prediction, weights[run][epochAt]);
    if (epochAt === EARLY_EPOCH) early?.add(row, prediction, 1);
  });
  return { rows, weighted: weighted.means(rows), early: early?.means(rows) };
}
