import type { Device } from '../compute/device.ts';
import { createMatrix, gatherRows, spans, type Matrix } from '../compute/matrix.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { drawClassifiers } from '../models/laplace.ts';
import { proxyBlocks, type LabelProxy } from './label-proxy.ts';

const BLOCK_ROWS = 512;
/** Under the prior, the variance of a labelled row's logit. */
const LOGIT_VARIANCE = 100;

/**
 * Rows for the plausible classifiers to read. They are linear in the working features, unless a
 * proxy is given: then in its hidden layer.
 */
export interface PosteriorRows {
  features: Matrix;
  rows: Int32Array;
  proxy?: LabelProxy;
}

/** What the classifiers take, a block of rows at a time, in private memory. */
export async function* inputBlocks(
  device: Device,
  { features, rows, proxy }: PosteriorRows,
  blockRows = BLOCK_ROWS,
): AsyncGenerator<Matrix> {
  if (proxy) {
    for await (const block of proxyBlocks(device, { proxy, features, rows }, blockRows))
      yield block.hidden;
    return;
  }
  for (const { start, end } of spans(rows.length, blockRows)) {
    const { data } = gatherRows(features, rows.subarray(start, end));
    yield { rows: end - start, columns: features.columns, data };
  }
}

interface Request extends PosteriorRows {
  /** In step with `rows`, and below `classCount`. */
  labels: Int32Array;
  classCount: number;
  /** How many labelled rows each of `rows` stands for. */
  multiplicity: number;
  models: number;
  seed: number;
}

/** Softmax classifiers from the posterior of the labels, as `drawClassifiers` lays them out. */
export const drawPlausible = defineTask(
  import.meta.url,
  'draw-plausible',
  async (request: Request, context): Promise<Matrix> => {
    const { rows, proxy, labels, classCount, multiplicity, models, seed } = request;
    const features = createMatrix(rows.length, proxy?.shape.hidden ?? request.features.columns);
    let filled = 0;
    for await (const { data } of inputBlocks(context.device, request)) {
      features.data.set(data, filled);
      filled += data.length;
    }
    // The 1 is the bias's input.
    const meanSquare = 1 + features.data.reduce((sum, value) => sum + value ** 2, 0) / rows.length;
    const evidence = {
      examples: { features, labels, classCount },
      precision: meanSquare / LOGIT_VARIANCE,
      multiplicity,
    };
    return drawClassifiers(context, evidence, models, new Random(seed));
  },
);
