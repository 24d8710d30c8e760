import type { Exclusion, Scaling } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted, listed } from '../../protocol/words.ts';
import { createMatrix, rowOf, type Matrix } from '../compute/matrix.ts';
import { otherRows } from '../compute/order.ts';
import { columnMoments, standardise } from '../compute/scaling.ts';
import { columnsWith, requireFeatures, type Dataset } from '../dataset/dataset.ts';
import type { Block } from './block.ts';
import { categoryBlock } from './categories.ts';
import { numbersBlock } from './numbers.ts';
import { vectorBlock } from './vectors.ts';

export interface Features {
  /** The usable source rows, ascending. */
  rows: Int32Array;
  /** One row for each of `rows`, centred and scaled. */
  matrix: Matrix;
  /** Where there are just two features: their values as given. */
  plane: Float32Array | undefined;
  excluded: Exclusion[];
  description: string;
  warnings: string[];
}

const FEWEST_EMBEDDING_COLUMNS = 32;
const WIDEST_SHARED_SPREAD = 30;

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

function scale(block: Block, matrix: Matrix, wanted: Scaling): void {
  const moments = columnMoments(matrix);
  if (block.variance !== undefined) {
    return standardise(matrix, moments, 'shared', block.variance / matrix.columns);
  }
  const chosen = wanted === 'auto' ? block.scaling : wanted;
  standardise(matrix, moments, chosen === 'auto' ? guessScaling(moments.deviations) : chosen);
}

function blocksOf(dataset: Dataset): Block[] {
  const columns = columnsWith(dataset, 'features', 'vector');
  const numbers = columns.filter((column) => column.kind === 'number');
  return [
    ...columns.filter((column) => column.kind === 'vector').map(vectorBlock),
    ...(numbers.length > 0 ? [numbersBlock(numbers)] : []),
    ...columns.filter((column) => column.kind === 'text').map(categoryBlock),
  ];
}

function sideBySide(parts: Matrix[]): Matrix {
  if (parts.length === 1) return parts[0];
  const width = parts.reduce((sum, part) => sum + part.columns, 0);
  const joined = createMatrix(parts[0].rows, width);
  let offset = 0;
  for (const part of parts) {
    for (let row = 0; row < part.rows; row++)
      joined.data.set(rowOf(part, row), row * width + offset);
    offset += part.columns;
  }
  return joined;
}

function findExclusions(blocks: Block[], rowCount: number): Exclusion[] {
  const excluded: Exclusion[] = [];
  for (let row = 0; row < rowCount; row++) {
    let reason: string | undefined;
    for (const block of blocks) reason ??= block.fault(row);
    if (reason) excluded.push({ row, reason });
  }
  return excluded;
}

export function buildFeatures(dataset: Dataset): Features {
  requireFeatures(dataset);
  const { name, rowCount } = dataset.sources;
  const blocks = blocksOf(dataset);
  const excluded = findExclusions(blocks, rowCount);
  const warnings = blocks.flatMap((block) => block.warnings);
  if (excluded.length > 0) {
    const first = `row ${excluded[0].row}, ${excluded[0].reason}`;
    if (excluded.length === rowCount)
      throw new InputError(`${name}: no row is usable. In ${first}.`);
    warnings.push(
      `${counted(excluded.length, 'row is', 'rows are')} unusable and never selected (in ${first}). Other rows keep their numbers.`,
    );
  }

  const rows = otherRows(
    Int32Array.from(excluded, ({ row }) => row),
    rowCount,
  );
  const parts = blocks.map((block) => block.values(rows));
  const isPlane = parts.length === 1 && parts[0].columns === 2 && !blocks[0].variance;
  const plane = isPlane ? parts[0].data.slice() : undefined;
  blocks.forEach((block, at) => scale(block, parts[at], dataset.options.scaling ?? 'auto'));
  const description = listed(blocks.map((block) => block.description));
  return { rows, matrix: sideBySide(parts), plane, excluded, description, warnings };
}
