import { positions, sortedBy } from '../compute/order.ts';

/** Once a class has this share of the rows, accuracy mostly measures that share. */
export const DOMINANT_SHARE = 0.8;

/** By row, the share of the rows on the other side of the class that it is rightly ranked against. */
function placements(
  labels: Int32Array,
  label: number,
  scores: Float64Array,
  size: number,
): Float64Array {
  const rising = sortedBy(positions(labels.length), scores);
  const shares = new Float64Array(labels.length);
  let [inside, outside] = [0, 0];
  for (let start = 0, end = 0; start < rising.length; start = end) {
    let tied = 0;
    do tied += Number(labels[rising[end++]] === label);
    while (end < rising.length && scores[rising[end]] === scores[rising[start]]);
    const others = end - start - tied;
    for (let at = start; at < end; at++) {
      shares[rising[at]] =
        labels[rising[at]] === label
          ? (outside + others / 2) / (labels.length - size)
          : 1 - (inside + tied / 2) / size;
    }
    [inside, outside] = [inside + tied, outside + others];
  }
  return shares;
}

/** By row, the log odds of one class. Unlike probabilities, they do not round into ties. */
function logOdds(logits: Float32Array, classCount: number, label: number): Float64Array {
  return new Float64Array(logits.length / classCount).map((_, row) => {
    const start = row * classCount;
    let [largest, total] = [-Infinity, 0];
    for (let at = 0; at < classCount; at++)
      if (at !== label) largest = Math.max(largest, logits[start + at]);
    for (let at = 0; at < classCount; at++)
      if (at !== label) total += Math.exp(logits[start + at] - largest);
    return logits[start + label] - largest - Math.log(total);
  });
}

/**
 * A value for each row, whose mean is `meanAuc` and whose spread gives its standard error, as in
 * DeLong's test. Ties count a half.
 */
export function aucByRow(labels: Int32Array, logits: Float32Array): Float64Array {
  const classCount = logits.length / labels.length;
  const classes = [...new Set(labels)].filter((label) => label < classCount);
  const values = new Float64Array(labels.length);
  for (const label of classes) {
    const size = labels.reduce((count, own) => count + Number(own === label), 0);
    const shares = placements(labels, label, logOdds(logits, classCount, label), size);
    const area = shares.reduce((sum, share) => sum + share) / labels.length;
    for (let row = 0; row < labels.length; row++) {
      const peers = labels[row] === label ? size : labels.length - size;
      values[row] += (area + ((shares[row] - area) * labels.length) / peers) / classes.length;
    }
  }
  return values;
}

/** One against the rest, averaged over the classes that have both rows and logits. */
export function meanAuc(labels: Int32Array, logits: Float32Array): number {
  return aucByRow(labels, logits).reduce((sum, value) => sum + value, 0) / labels.length;
}
