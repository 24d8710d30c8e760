/** How well a model's outputs match labels that are numbers or sets. */
import { classesAt } from '../../protocol/dataset/tasks.ts';
import type { LabelNumbers, LabelSets, LabelValues } from '../../protocol/dataset/tasks.ts';
import { countAtMost, positions, rowsWhere, valuesAt } from '../compute/order.ts';
import type { Wanted } from './wanted.ts';

/** By the names of `measures`. One that these rows cannot show, such as the R² of equal values, is NaN. */
export type Metrics = Record<string, number>;

function numberMetrics(
  { numbers }: LabelNumbers,
  { centre, scale }: Pick<Wanted, 'centre' | 'scale'>,
  outputs: Float32Array,
  rows: Int32Array,
): Metrics {
  const mean = rows.reduce((sum, row) => sum + numbers[row], 0) / rows.length;
  let [absolute, squared, spread] = [0, 0, 0];
  for (const row of rows) {
    const error = outputs[row] * scale + centre - numbers[row];
    absolute += Math.abs(error);
    squared += error * error;
    spread += (numbers[row] - mean) ** 2;
  }
  const varies = rows.some((row) => numbers[row] !== numbers[rows[0]]);
  return {
    r2: varies ? 1 - squared / spread : NaN,
    rmse: Math.sqrt(squared / rows.length),
    mae: absolute / rows.length,
  };
}

/** `ranks` counts, for each row, the distinct scores of the label's rows that its own reaches. */
function averagePrecision(
  has: Uint8Array,
  ranks: Int32Array,
  levels: number,
  rows: Int32Array,
): number {
  const [found, taken] = [new Int32Array(levels + 1), new Int32Array(levels + 1)];
  for (let at = 0; at < rows.length; at++) {
    found[ranks[rows[at]]] += has[rows[at]];
    taken[ranks[rows[at]]]++;
  }
  let [area, hits, all] = [0, 0, 0];
  for (let rank = levels; rank > 0; rank--) {
    [hits, all] = [hits + found[rank], all + taken[rank]];
    if (found[rank] > 0) area += (found[rank] * hits) / all;
  }
  return area / hits;
}

/** Of one label, which some row must have. */
export function averagePrecisionOf(has: Uint8Array, scores: Float32Array): number {
  const [rows, ranks] = [positions(has.length), new Int32Array(has.length)];
  const levels = valuesAt(
    scores,
    rowsWhere(rows, (row) => has[row] === 1),
  ).sort();
  for (let row = 0; row < has.length; row++) ranks[row] = countAtMost(levels, scores[row]);
  return averagePrecision(has, ranks, levels.length, rows);
}

/** A label is predicted where its output passes `cut`. Means are over the labels that the rows have. */
function setMetrics(
  values: LabelSets,
  outputs: Float32Array,
  parts: Int32Array[],
  cut: number,
): Metrics[] {
  const size = values.ofRow.length;
  const width = outputs.length / size;
  const members = values.names.map((): number[] => []);
  for (let row = 0; row < size; row++)
    for (const label of classesAt(values, row)) members[label].push(row);
  const sums = parts.map(() => ({ hits: 0, marks: 0, f1: 0, precision: 0, labels: 0 }));
  const [has, ranks] = [new Uint8Array(size), new Int32Array(size)];
  members.forEach((own, label) => {
    has.fill(0);
    for (const row of own) has[row] = 1;
    const levels = Float32Array.from(
      new Set(own.map((row) => outputs[row * width + label])),
    ).sort();
    for (let row = 0; row < size; row++)
      ranks[row] = countAtMost(levels, outputs[row * width + label]);
    parts.forEach((rows, part) => {
      let [hits, given, predicted] = [0, 0, 0];
      for (let at = 0; at < rows.length; at++) {
        const says = Number(outputs[rows[at] * width + label] > cut);
        hits += says & has[rows[at]];
        given += has[rows[at]];
        predicted += says;
      }
      const sum = sums[part];
      sum.hits += hits;
      sum.marks += given + predicted;
      if (given === 0) return;
      sum.labels++;
      sum.f1 += (2 * hits) / (given + predicted);
      sum.precision += averagePrecision(has, ranks, levels.length, rows);
    });
  });
  return sums.map(({ hits, marks, f1, precision, labels }) => ({
    map: (100 * precision) / labels,
    microF1: (200 * hits) / marks,
    macroF1: (100 * f1) / labels,
  }));
}

/**
 * The metrics on each of `parts`, or on all the rows. `outputs` has a row for each of `values`, all of
 * which are labelled, and comes from a model that was trained towards `wanted`. The first metric is
 * the main one, and higher is better for it. For boxes they are of which classes a picture has.
 */
export function metricsOf(
  values: LabelValues,
  wanted: Pick<Wanted, 'loss' | 'centre' | 'scale'>,
  outputs: Float32Array,
  parts = [positions(values.task === 'regression' ? values.numbers.length : values.ofRow.length)],
): Metrics[] {
  return values.task === 'regression'
    ? parts.map((rows) => numberMetrics(values, wanted, outputs, rows))
    : setMetrics(values, outputs, parts, wanted.loss === 'binary' ? 0 : Math.LN2 / 2);
}
