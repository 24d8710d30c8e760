import { dot } from '../../compute/cholesky.ts';
import type { Work } from '../../compute/compute.ts';
import { createMatrix, rowOf, spans, type Matrix } from '../../compute/matrix.ts';
import { Random, scramble } from '../../compute/random.ts';
import { randomisedSvd, type SingularVectors } from '../../compute/sparse-svd.ts';
import { addWeightedRows, type SparseMatrix } from '../../compute/sparse.ts';
import { defineTask } from '../../compute/task.ts';
import type { Embedding } from '../embedding.ts';
import { textFault } from './fault.ts';
import { excerpt } from './terms.ts';
import { fitTfIdf, weigh, type Vocabulary, type Weighted } from './tf-idf.ts';

const DIMENSIONS = 256;
const BLOCK_ROWS = 512;
/** The fit reads about `characters` of text, within these numbers of rows. */
const SAMPLE = { characters: 2_000_000, fewestRows: 2000, mostRows: 20_000 };
/** Axes are divided by this power of their singular value, so that the first few do not rule. */
const WHITENING = 0.3;
/**
 * Terms outside the vocabulary are hashed into the vector at this weight. Without them, texts that
 * differ by a name or a number would be duplicates, and one of rare words alone would be zero.
 */
const RARE_WEIGHT = 0.03;
/** Hashed into fewer columns than these, different texts would look alike. */
const FEWEST_SPARE_COLUMNS = 16;

interface Block {
  start: number;
  texts: (string | null)[];
  vocabulary: Vocabulary;
  /** A row for each term of the vocabulary. */
  axes: Matrix;
  /** Set where the axes span the fitted texts, and leave columns spare. */
  span: { axes: number; shortest: number } | undefined;
  into: Matrix;
}

const fitVocabulary = defineTask(import.meta.url, 'fit-vocabulary', (texts: string[], { job }) =>
  fitTfIdf(texts, job),
);

function lengthOf(vector: Float64Array): number {
  return Math.sqrt(dot(vector, 0, vector, 0, vector.length));
}

/** Adds a text's terms from `first` on, each to the column and with the sign that its hash gives. */
function addHashed(into: Float64Array, text: Weighted, first: number, weight: number): void {
  for (let at = first; at < text.length; at++) {
    const hash = scramble(text.indices[at]);
    into[(hash >>> 1) % into.length] += (hash & 1 ? weight : -weight) * text.values[at];
  }
}

/**
 * A few fitted texts lie wholly within their axes, and any other text mostly outside them. Scaled
 * up to length 1, its small part within would look several times more like the fitted texts than
 * they look like each other, and mislead every learner. So the spare columns stand for the rest.
 */
function restoreLength(sum: Float64Array, text: Weighted, span: NonNullable<Block['span']>): void {
  const missing = span.shortest ** 2 - lengthOf(sum) ** 2;
  if (missing <= 0) return;
  const rest = new Float64Array(sum.length - span.axes);
  addHashed(rest, text, 0, 1);
  const factor = Math.sqrt(missing) / (lengthOf(rest) || 1);
  rest.forEach((value, at) => (sum[span.axes + at] += factor * value));
}

function embedText(text: string, { vocabulary, axes, span }: Block, sum: Float64Array): void {
  const weighted = weigh(text, vocabulary);
  addWeightedRows(axes, weighted, 0, weighted.known, sum.fill(0));
  addHashed(sum, weighted, weighted.known, RARE_WEIGHT);
  if (span) restoreLength(sum, weighted, span);
  const length = lengthOf(sum);
  if (length === 0) sum[0] = 1;
  else for (let at = 0; at < sum.length; at++) sum[at] /= length;
}

function spanOf(fitted: SparseMatrix, axes: Matrix): Block['span'] {
  if (fitted.rows === 0 || fitted.rows + FEWEST_SPARE_COLUMNS > axes.columns) return undefined;
  const sum = new Float64Array(axes.columns);
  const lengths = Array.from({ length: fitted.rows }, (_, row) => {
    addWeightedRows(axes, fitted, fitted.starts[row], fitted.starts[row + 1], sum.fill(0));
    return lengthOf(sum);
  });
  return { axes: fitted.rows, shortest: Math.min(...lengths) };
}

const embedBlock = defineTask(import.meta.url, 'embed-texts', (block: Block) => {
  const sum = new Float64Array(block.into.columns);
  block.texts.forEach((text, at) => {
    if (text === null) sum.fill(NaN);
    else embedText(text, block, sum);
    block.into.data.set(sum, (block.start + at) * sum.length);
  });
});

function sampleOf(texts: (string | null)[], trainingRows: Int32Array): string[] {
  const usable = trainingRows.filter((row) => texts[row] !== null);
  const characters = usable.reduce((sum, row) => sum + (texts[row] as string).length, 0);
  const affordable = Math.floor((SAMPLE.characters * usable.length) / Math.max(characters, 1));
  const count = Math.min(SAMPLE.mostRows, Math.max(SAMPLE.fewestRows, affordable));
  return Array.from(new Random(0).sample(usable, count), (row) => texts[row] as string);
}

function whiten({ vectors, values }: SingularVectors): Matrix {
  const middle = values[values.length >> 1];
  const factors = values.map((value) => (middle / value) ** WHITENING);
  for (let term = 0; term < vectors.rows; term++) {
    const row = rowOf(vectors, term);
    for (let axis = 0; axis < factors.length; axis++) row[axis] *= factors[axis];
  }
  return vectors;
}

/**
 * Latent semantic analysis: TF-IDF of words, pairs of words and runs of letters, along its leading
 * singular vectors. Rows have length 1, and as many columns as there are texts, up to 256.
 */
export async function embedTexts(
  work: Work,
  texts: (string | null)[],
  trainingRows: Int32Array,
): Promise<Embedding> {
  const { compute, job } = work;
  const excerpts = texts.map(excerpt);
  const faults = new Map<number, string>();
  excerpts.forEach((text, row) => {
    if (text === null) faults.set(row, textFault(texts[row]) as string);
  });

  const sample = sampleOf(excerpts, trainingRows);
  const [{ vocabulary, weights }] = await compute.map(
    fitVocabulary,
    [sample],
    job,
    'Counting words',
  );
  const dimensions = Math.max(1, Math.min(DIMENSIONS, texts.length));
  const axes = whiten(await randomisedSvd(work, weights, dimensions, 'Finding the topics'));

  const span = spanOf(weights, axes);

  const into = createMatrix(texts.length, dimensions);
  const blocks = spans(texts.length, BLOCK_ROWS).map(({ start, end }) => {
    return { start, texts: excerpts.slice(start, end), vocabulary, axes, span, into };
  });
  await compute.map(embedBlock, blocks, job, 'Describing the texts');
  return { matrix: into, faults };
}
