/** What a network is trained towards, so that a learner need not know the task. */
import type { Value } from '../compute/graph.ts';
import { sumOf } from '../compute/order.ts';
import type { Examples } from './classifier.ts';
import type { Loss } from './network.ts';
import { softmax } from './softmax.ts';
import { expectedOf, type Wanted } from './wanted.ts';

/** Some of the examples, each with a weight. */
export interface WeightedRows {
  examples: Examples;
  rows: Int32Array;
  /** In step with `rows`. */
  weights?: Float32Array;
}

export interface Objective {
  /** It takes the targets that `writeTarget` writes, which are `targetWidth` wide. */
  loss: Loss;
  targetWidth: number;
  /** Writes over zeros. */
  writeTarget(row: number, weight: number, into: Float32Array, start: number): void;
  /** The best outputs without a look at the features, for these positions in the rows. */
  startingOutputs(taught: WeightedRows, from: Int32Array): Float32Array;
  /** The loss of each of `rows`, whose outputs are given row after row. */
  losses(outputs: Float32Array, rows: Int32Array): Float32Array;
  /** What the model expects of each row's targets: chances, or numbers. It may write over `outputs`. */
  expectations(outputs: Float32Array): Float32Array;
  /** The loss's gradient by the outputs of `rows`, up to a factor. It may write over them too. */
  slopes(outputs: Float32Array, rows: Int32Array): Float32Array;
}

/** A target is the one-hot label times the row's weight. */
export const weightedCrossEntropy: Loss = {
  name: 'weighted-cross-entropy',
  gradient: (logits, targets) => logits.map('Softmax').mul(targets.sum(1)).sub(targets),
};

function classObjective({ labels, classCount }: Examples): Objective {
  return {
    loss: weightedCrossEntropy,
    targetWidth: classCount,
    writeTarget(row, weight, into, start) {
      into[start + labels[row]] = weight;
    },
    /** The log of each class's share of the weight, with one row added to each. */
    startingOutputs({ rows, weights }, from) {
      const totals = new Float64Array(classCount);
      for (const at of from) totals[labels[rows[at]]] += weights?.[at] ?? 1;
      const total = totals.reduce((sum, own) => sum + own, 0) || 1;
      return Float32Array.from(totals, (own) =>
        Math.log(((own / total) * from.length + 1) / (from.length + totals.length)),
      );
    },
    losses: (logits, rows) =>
      Float32Array.from(rows, (row, at) => {
        const shares = softmax(logits.subarray(at * classCount, (at + 1) * classCount));
        return -Math.log(Math.max(shares[labels[row]], 1e-30));
      }),
    expectations(logits) {
      for (let start = 0; start < logits.length; start += classCount)
        logits.set(softmax(logits.subarray(start, start + classCount)), start);
      return logits;
    },
    slopes(logits, rows) {
      rows.forEach((row, at) => {
        const shares = softmax(logits.subarray(at * classCount, (at + 1) * classCount));
        shares[labels[row]]--;
        logits.set(shares, at * classCount);
      });
      return logits;
    },
  };
}

/** `expectedOf`, in a graph. */
export function expectedIn(kind: Wanted['loss'], outputs: Value): Value {
  return kind === 'binary' ? outputs.mul(0.5).map('Tanh').mul(0.5).add(0.5) : outputs;
}

/** A target is the wanted outputs, and then the row's weight. */
function wantedLoss(kind: Wanted['loss'], width: number): Loss {
  return {
    name: `weighted-${kind}`,
    gradient(outputs, targets) {
      const [wanted, weights] = targets.split([width, 1], 1);
      return expectedIn(kind, outputs).sub(wanted).mul(weights);
    },
  };
}

const cellLosses: Record<Wanted['loss'], (output: number, wanted: number) => number> = {
  squared: (output, wanted) => (output - wanted) ** 2,
  binary: (logit, wanted) =>
    Math.max(logit, 0) - logit * wanted + Math.log1p(Math.exp(-Math.abs(logit))),
};

function wantedObjective({ loss, matrix: { data, columns: width } }: Wanted): Objective {
  return {
    loss: wantedLoss(loss, width),
    targetWidth: width + 1,
    writeTarget(row, weight, into, start) {
      for (let at = 0; at < width; at++) into[start + at] = data[row * width + at];
      into[start + width] = weight;
    },
    startingOutputs({ rows, weights }, from) {
      const total = sumOf(Array.from(from, (at) => weights?.[at] ?? 1)) || 1;
      const means = new Float64Array(width);
      for (const at of from) {
        const share = (weights?.[at] ?? 1) / total;
        for (let i = 0; i < width; i++) means[i] += share * data[rows[at] * width + i];
      }
      const logOdds = (mean: number): number =>
        Math.log((mean * from.length + 0.5) / ((1 - mean) * from.length + 0.5));
      return Float32Array.from(means, (mean) => (loss === 'binary' ? logOdds(mean) : mean));
    },
    losses: (outputs, rows) =>
      Float32Array.from(rows, (row, at) => {
        let sum = 0;
        for (let i = 0; i < width; i++)
          sum += cellLosses[loss](outputs[at * width + i], data[row * width + i]);
        return sum;
      }),
    expectations: (outputs) => expectedOf({ loss }, outputs),
    slopes: (outputs, rows) =>
      expectedOf({ loss }, outputs).map(
        (own, cell) => own - data[rows[Math.floor(cell / width)] * width + (cell % width)],
      ),
  };
}

export function objectiveOf(examples: Examples): Objective {
  return examples.wanted ? wantedObjective(examples.wanted) : classObjective(examples);
}
