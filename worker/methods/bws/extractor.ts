/** Algorithm 1's feature extractor: the hidden layer of a network that learnt from random rows. */
import type { Work } from '../../compute/compute.ts';
import { floats, type Device, type Program, type Tensor } from '../../compute/device.ts';
import { createMatrix, gatherRows, spans, takeRows } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { outputsOf, type Examples } from '../../models/classifier.ts';
import { trainClassifier } from '../../models/learner.ts';
import { forward, layerSizes, type NetworkShape } from '../../models/network.ts';
import { proxyShape } from '../../models/proxy-learner.ts';

export const EXTRACTED_FEATURES = 128;
/** The epochs are the paper's. */
const SCHEDULE = { epochs: 20, fewestSteps: 100 };
/** Beyond this, a longer training seldom changes which window wins. */
const MOST_TRAINING_ROWS = 8192;
const ROWS_PER_TASK = 4096;

export interface Extractor {
  shape: NetworkShape;
  weights: Tensor;
}

/** What the ridge classifiers see: the examples' features, through the extractor if there is one. */
export interface FeatureSpace {
  examples: Examples;
  extractor?: Extractor;
}

/** A ridge classifier cannot tell apart more classes than it has features. */
export function suitsExtractor(examples: Examples): boolean {
  return outputsOf(examples) <= EXTRACTED_FEATURES;
}

/** The budget, to the nearest power of two, so that nearby budgets share one extractor. */
export function extractorRows(budget: number, rowCount: number): number {
  return Math.min(2 ** Math.round(Math.log2(budget)), MOST_TRAINING_ROWS, rowCount);
}

export const trainExtractor = defineTask(
  import.meta.url,
  'train-extractor',
  async (input: { examples: Examples; rows: Int32Array; seed: number }, context) => {
    const [{ examples }, hidden] = [input, EXTRACTED_FEATURES];
    const { weights } = await trainClassifier({ ...input, ...SCHEDULE, hidden }, context);
    return { shape: proxyShape(examples, hidden), weights };
  },
);

function hiddenLayerProgram(shape: NetworkShape): Program<'hidden'> {
  return {
    key: `hidden layer ${layerSizes(shape).join()}`,
    build: (graph) => ({ hidden: forward(graph, shape).hidden }),
  };
}

/** Examples that hold `rows` as the space shows them, and where in them those rows are. */
export async function extracted(
  device: Device,
  { examples, extractor }: FeatureSpace,
  rows: Int32Array,
): Promise<{ examples: Examples; rows: Int32Array }> {
  if (!extractor) return { examples, rows };
  const [{ features, labels, classCount, wanted }, { shape, weights }] = [examples, extractor];
  const given = gatherRows(features, rows, new Float32Array(rows.length * features.columns));
  const { hidden } = await device.run(hiddenLayerProgram(shape), { rows: given, weights });
  return {
    examples: {
      features: { rows: rows.length, columns: shape.hidden, data: floats(hidden) },
      labels: rows.map((row) => labels[row]),
      classCount,
      wanted: wanted && { ...wanted, matrix: takeRows(wanted.matrix, rows) },
    },
    rows: positions(rows.length),
  };
}

const extractInto = defineTask(
  import.meta.url,
  'extract-features',
  async (input: { space: FeatureSpace; rows: Int32Array; into: Float32Array }, { device }) => {
    input.into.set((await extracted(device, input.space, input.rows)).examples.features.data);
  },
);

/** The same space with every row extracted once, which costs memory and spares each sweep the work. */
export async function extractedInFull(work: Work, space: FeatureSpace): Promise<FeatureSpace> {
  const [{ rows }, width] = [space.examples.features, outlineOf(space).features.columns];
  const [features, all] = [createMatrix(rows, width), positions(rows)];
  const inputs = spans(rows, ROWS_PER_TASK).map(({ start, end }) => ({
    space,
    rows: all.slice(start, end),
    into: features.data.subarray(start * width, end * width),
  }));
  await work.compute.map(extractInto, inputs, work.job);
  return { examples: { ...space.examples, features } };
}

/** No rows, but as many columns and outputs as the space has. */
export function outlineOf({ examples, extractor }: FeatureSpace): Examples {
  const columns = extractor?.shape.hidden ?? examples.features.columns;
  const features = { rows: 0, columns, data: new Float32Array() };
  return { ...examples, features, labels: new Int32Array() };
}
