import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Exclusion, Scaling } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import type { Work } from '../compute/compute.ts';
import type { Job } from '../compute/job.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { describeSize, requireMemory } from '../compute/memory.ts';
import { otherRows, positions, rowsWhere, sumOf } from '../compute/order.ts';
import { scaleFactors } from '../compute/scaling.ts';
import type { Boxes } from '../dataset/boxes/boxes.ts';
import { columnsWith, needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import type { Block } from './block.ts';
import { categoryBlock } from './categories.ts';
import { constantWarnings } from './constant.ts';
import { embed, type CachedWork } from './embedded.ts';
import { numbersBlock } from './numbers.ts';
import { hashOfMatrix, momentsOver, rowSpans, scaleInto } from './passes.ts';
import { describeFeatures } from './plan.ts';
import { roundingWarnings } from './rounding.ts';
import { unembedded, unembeddedBlock } from './unembedded.ts';
import { vectorBlock } from './vectors.ts';

export interface Features {
  /** The usable source rows of every split, ascending. */
  rows: Int32Array;
  /** One row for each of `rows`, centred and scaled by the training rows. */
  matrix: Matrix;
  /** A hash of `matrix`, for the disk cache; empty without one. */
  key: string;
  /** Like `matrix`, but a lone vector or embedding is left unscaled. Not to be changed. */
  asGiven(): Matrix;
  /** Whether there are just two features, which need no layout. */
  isPlane: boolean;
  excluded: Exclusion[];
  description: string;
  warnings: string[];
  /** For detection. */
  objects?: Objects;
  /** Where `matrix` pools the boxes of each picture: the same rows, by the pictures alone. */
  wholePictures?: Features;
}

/** The boxes of a detection dataset as a dataset of their own, with the source's classes. */
export interface Objects {
  dataset: Dataset;
  features: Features;
  boxes: Boxes;
  /** For each box, its picture's source row. */
  pictureOf: Int32Array;
}

const FEWEST_EMBEDDING_COLUMNS = 32;
const WIDEST_SHARED_SPREAD = 30;
/** Beside a table's columns a vector weighs as much as all of them, and at least this many. */
const LEAST_VECTOR_WEIGHT = 8;

/**
 * Embeddings and pixels share a unit, and their columns' spreads carry meaning; a table's columns
 * do not. Many columns, none of them far wider than the median one, are taken to share a unit.
 */
function guessScaling(deviations: Float64Array): 'columns' | 'shared' {
  const spreads = deviations.filter((deviation) => deviation > 0).sort();
  if (spreads.length < FEWEST_EMBEDDING_COLUMNS) return 'columns';
  const ratio = spreads[spreads.length - 1] / spreads[spreads.length >> 1];
  return ratio <= WIDEST_SHARED_SPREAD ? 'shared' : 'columns';
}

async function scaled(
  work: Work,
  blocks: Block[],
  parts: Matrix[],
  training: Int32Array,
  wanted: Scaling,
  warnings: string[],
): Promise<Matrix> {
  const ownWeights = blocks.map(({ kind }, at) => (kind === 'categories' ? 1 : parts[at].columns));
  const tableWeight = ownWeights.reduce(
    (sum, weight, at) => sum + (blocks[at].kind === 'vector' ? 0 : weight),
    0,
  );
  const mixed = blocks.length > 1 && blocks.some(({ kind }) => kind === 'vector');
  const weights = ownWeights.map((weight, at) =>
    mixed && blocks[at].kind === 'vector' ? Math.max(LEAST_VECTOR_WEIGHT, tableWeight) : weight,
  );
  const width = sumOf(parts.map(({ columns }) => columns));
  const boost = mixed ? width / sumOf(weights) : 1;

  const inPlace = blocks.length === 1 && parts[0].data !== blocks[0].source;
  const matrix = inPlace ? parts[0] : createMatrix(parts[0].rows, width);
  let offset = 0;
  for (const [at, block] of blocks.entries()) {
    const { means, deviations } = await momentsOver(work, parts[at], training);
    if (block.asRead) warnings.push(...roundingWarnings({ means, deviations }));
    const chosen = wanted === 'auto' || block.kind === 'categories' ? block.scaling : wanted;
    const scaling = chosen === 'auto' ? guessScaling(deviations) : chosen;
    const factors = scaleFactors(deviations, scaling, (boost * weights[at]) / parts[at].columns);
    await scaleInto(work, parts[at], { means, factors }, matrix, offset);
    offset += parts[at].columns;
  }
  return matrix;
}

async function embeddedBlock(work: CachedWork, dataset: Dataset): Promise<Block | undefined> {
  const embeds = needsEmbedding(dataset);
  if (!embeds) return undefined;
  return { ...(await vectorBlock(work, await embed(work, dataset, embeds))), scaling: 'shared' };
}

async function givenBlocks(work: CachedWork, dataset: Dataset): Promise<Block[]> {
  const [vectors, table] = [columnsWith(dataset, 'vector'), columnsWith(dataset, 'features')];
  const [spread, numbers] = [vectors, table].map((columns) =>
    columns.filter((column) => column.kind === 'number'),
  );
  const arrays = vectors.filter((column) => column.kind === 'vector');
  return [
    ...(await Promise.all(
      arrays.map(async (column) => ({ ...(await vectorBlock(work, column)), asRead: true })),
    )),
    ...(spread.length > 0 ? [numbersBlock(spread, 'vector')] : []),
    ...(numbers.length > 0 ? [numbersBlock(numbers, 'numbers')] : []),
    ...table.filter((column) => column.kind === 'text').map(categoryBlock),
  ];
}

async function findExclusions(blocks: Block[], rowCount: number, job: Job): Promise<Exclusion[]> {
  const excluded: Exclusion[] = [];
  for (const { start, end } of rowSpans(rowCount, Math.max(1, widthOf(blocks)))) {
    for (let row = start; row < end; row++) {
      let reason: string | undefined;
      for (const block of blocks) reason ??= block.fault(row);
      if (reason) excluded.push({ row, reason });
    }
    if (end === rowCount) break;
    await nextTurn();
    job.throwIfCancelled();
  }
  return excluded;
}

function widthOf(blocks: Block[]): number {
  return sumOf(blocks.map(({ width }) => width));
}

/** Several blocks are held twice for a time: each by itself, and side by side. */
function requireRoomFor(blocks: Block[], rows: number, name: string): void {
  const copied = blocks.length > 1 ? blocks.filter(({ source }) => !source) : [];
  const size = describeSize({ rows, dimensions: widthOf(blocks) });
  requireMemory(4 * rows * widthOf([...blocks, ...copied]), `${name}: scaling ${size}`);
}

/** Without `embedText`, text gives the same usable rows, and features that refuse to be read. */
export async function buildFeatures(
  work: CachedWork,
  dataset: Dataset,
  embedText = true,
): Promise<Features> {
  const description = await describeFeatures(dataset);
  const { name, rowCount } = dataset.sources;
  const isSkipped = !embedText && needsEmbedding(dataset) === 'text';
  const content = isSkipped ? unembeddedBlock(dataset) : await embeddedBlock(work, dataset);
  const blocks = [...(content ? [content] : []), ...(await givenBlocks(work, dataset))];
  requireRoomFor(blocks, rowCount, name);
  const excluded = await findExclusions(blocks, rowCount, work.job);
  const rows = otherRows(
    Int32Array.from(excluded, ({ row }) => row),
    rowCount,
  );
  const training = rowsWhere(positions(rows.length), (at) => dataset.splitOfRow[rows[at]] === 0);

  const warnings = blocks.flatMap((block) => block.warnings);
  if (excluded.length > 0) {
    const first = `row ${excluded[0].row}, ${excluded[0].reason}`;
    if (training.length === 0) throw new InputError(`${name}: no row is usable. In ${first}.`);
    warnings.push(
      `${counted(excluded.length, 'row is', 'rows are')} unusable and never selected (in ${first}). Other rows keep their numbers.`,
    );
  }
  if (dataset.options.encoder && !needsEmbedding(dataset)) {
    warnings.push(
      'The encoder is not used: the dataset has vectors already, or neither text nor pictures.',
    );
  }

  const trainingRows = training.map((at) => rows[at]);
  if (isSkipped) {
    warnings.push(...constantWarnings(dataset, trainingRows));
    return { ...(await unembedded(work, dataset, rows)), excluded, description, warnings };
  }

  const parts = blocks.map((block) => (block.shifted ?? block.values)(rows));
  const matrix = await scaled(
    work,
    blocks,
    parts,
    training,
    dataset.options.scaling ?? 'auto',
    warnings,
  );
  warnings.push(...constantWarnings(dataset, trainingRows, matrix));
  const key = work.disk ? await hashOfMatrix(work, matrix) : '';
  const [lone] = blocks.length === 1 && blocks[0].kind !== 'categories' ? blocks : [];
  const isPlane = lone !== undefined && matrix.columns === 2;
  const asGiven = (): Matrix =>
    lone && (isPlane || lone.kind === 'vector') ? lone.values(rows) : matrix;
  return { rows, matrix, key, asGiven, isPlane, excluded, description, warnings };
}
