import type { Job } from '../../compute/job.ts';
import { sharedFloats, sharedIntegers } from '../../compute/matrix.ts';
import { createSparse, type SparseMatrix } from '../../compute/sparse.ts';
import { KIND_SHIFT, TERM_BUCKETS, TermCounter } from './terms.ts';

const MOST_TERMS = 40_000;
/** From this many texts up, a term that only one of them has says nothing about the others. */
const TEXTS_TO_DROP_SINGLES = 1000;
/** The lengths of a text's words, pairs of words and runs of letters, against each other. */
const KIND_WEIGHTS = [0.4, 0.7, 1];

/** The commonest terms. In shared memory. */
export interface Vocabulary {
  size: number;
  /** By term: its column, or `size` for a rare one. */
  columns: Int32Array;
  /** Inverse document frequency, by column; at `size`, that of rare terms. */
  rarity: Float32Array;
}

/** One text's weights. The arrays are the thread's own, and the next text overwrites them. */
export interface Weighted {
  /** The terms in the vocabulary come first, up to here; `indices` holds their columns. */
  known: number;
  /** Rare terms follow, up to here; `indices` holds the terms themselves. */
  length: number;
  indices: Int32Array;
  values: Float32Array;
}

const counter = new TermCounter();
let indices = new Int32Array(0);
let values = new Float32Array(0);

/** (1 + ln count) × rarity, with each kind of term scaled to its length in `KIND_WEIGHTS`. */
export function weigh(text: string, { size, columns, rarity }: Vocabulary): Weighted {
  counter.read(text);
  const { terms, counts } = counter;
  if (indices.length < terms.length) {
    indices = new Int32Array(2 * terms.length);
    values = new Float32Array(2 * terms.length);
  }
  const weightOf = (term: number): number =>
    rarity[columns[term]] * (counts[term] === 1 ? 1 : 1 + Math.log(counts[term]));
  const squares = new Float64Array(KIND_WEIGHTS.length);
  for (const term of terms) squares[term >> KIND_SHIFT] += weightOf(term) ** 2;
  const factors = squares.map((square, kind) => KIND_WEIGHTS[kind] / Math.sqrt(square));

  let known = 0;
  let rare = terms.length;
  for (const term of terms) {
    const isKnown = columns[term] < size;
    const at = isKnown ? known++ : --rare;
    indices[at] = isKnown ? columns[term] : term;
    values[at] = weightOf(term) * factors[term >> KIND_SHIFT];
  }
  return { known, length: terms.length, indices, values };
}

function commonestTerms(holders: Int32Array, textCount: number): number[] {
  const fewest = textCount < TEXTS_TO_DROP_SINGLES ? 1 : 2;
  const terms: number[] = [];
  for (let term = 0; term < holders.length; term++) if (holders[term] >= fewest) terms.push(term);
  return terms.sort((a, b) => holders[b] - holders[a]).slice(0, MOST_TERMS);
}

/** The vocabulary of `texts`, and their weights in it, a row each. */
export function fitTfIdf(
  texts: string[],
  job: Job,
): { vocabulary: Vocabulary; weights: SparseMatrix } {
  const holders = new Int32Array(TERM_BUCKETS);
  texts.forEach((text, row) => {
    if (row % 256 === 0) job.progress('', row / texts.length / 2);
    counter.read(text);
    for (const term of counter.terms) holders[term]++;
  });

  const terms = commonestTerms(holders, texts.length);
  const size = terms.length;
  const rarityOf = (count: number): number => 1 + Math.log((1 + texts.length) / (1 + count));
  const columns = sharedIntegers(TERM_BUCKETS).fill(size);
  const vocabulary = { size, columns, rarity: sharedFloats(size + 1).fill(rarityOf(1)) };
  terms.forEach((term, column) => {
    columns[term] = column;
    vocabulary.rarity[column] = rarityOf(holders[term]);
  });

  const entries = terms.reduce((sum, term) => sum + holders[term], 0);
  const weights = createSparse(texts.length, size, entries);
  texts.forEach((text, row) => {
    if (row % 256 === 0) job.progress('', 0.5 + row / texts.length / 2);
    const weighted = weigh(text, vocabulary);
    weights.indices.set(weighted.indices.subarray(0, weighted.known), weights.starts[row]);
    weights.values.set(weighted.values.subarray(0, weighted.known), weights.starts[row]);
    weights.starts[row + 1] = weights.starts[row] + weighted.known;
  });
  return { vocabulary, weights };
}
