/** A metric as a score for each row, whose mean is the metric. Paired scores give its standard error. */
import { positions, sortedBy } from '../compute/order.ts';
import type { Wanted } from './wanted.ts';

type Scored = Pick<Wanted, 'loss' | 'matrix'>;

interface RowMetric {
  name: 'R²' | 'mean average precision';
  byRow(wanted: Scored['matrix'], outputs: Float32Array): Float64Array;
  /** What a model scores without a look at the features. */
  baseline(wanted: Scored['matrix']): number;
}

function columnMeans({ data, rows, columns }: Scored['matrix']): Float64Array {
  const means = new Float64Array(columns);
  data.forEach((value, cell) => (means[cell % columns] += value / rows));
  return means;
}

/** Over all the outputs together. */
const explainedVariance: RowMetric = {
  name: 'R²',
  byRow(wanted, outputs) {
    const [{ data, rows, columns }, means] = [wanted, columnMeans(wanted)];
    const spread = data.reduce((sum, own, cell) => sum + (own - means[cell % columns]) ** 2, 0);
    const [scores, unit] = [new Float64Array(rows).fill(1), spread / rows || 1];
    data.forEach(
      (own, cell) => (scores[Math.floor(cell / columns)] -= (outputs[cell] - own) ** 2 / unit),
    );
    return scores;
  },
  baseline: () => 0,
};

/** Over the labels that the rows have. A row scores the precision at which each of its labels is found. */
const meanAveragePrecision: RowMetric = {
  name: 'mean average precision',
  byRow(wanted, outputs) {
    const [{ data, rows, columns }, shares] = [wanted, columnMeans(wanted)];
    const [scores, all] = [new Float64Array(rows), positions(rows)];
    const present = shares.filter((share) => share > 0).length;
    shares.forEach((share, label) => {
      if (share === 0) return;
      const falling = Float32Array.from(all, (row) => -outputs[row * columns + label]);
      const order = sortedBy(all, falling);
      // Rows with equal outputs are found together, or the order that they came in would count.
      for (let start = 0, end = 0, found = 0; start < rows; start = end) {
        do found += data[order[end++] * columns + label];
        while (end < rows && falling[order[end]] === falling[order[start]]);
        for (let at = start; at < end; at++)
          scores[order[at]] +=
            (data[order[at] * columns + label] * found) / (end * share * present);
      }
    });
    return scores;
  },
  baseline(wanted) {
    const shares = columnMeans(wanted).filter((share) => share > 0);
    return shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1);
  },
};

export const rowMetrics: Record<Wanted['loss'], RowMetric> = {
  squared: explainedVariance,
  binary: meanAveragePrecision,
};
