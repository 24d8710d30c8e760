import { floats, tensor, type Device, type Program } from '../compute/device.ts';
import { rowOf, type Matrix } from '../compute/matrix.ts';
import { joinRows } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import type { Pool } from '../features/pool.ts';
import { thinnedLayers } from '../models/dropout.ts';
import { labelProxy, outputLayer, type LabelProxy } from './label-proxy.ts';
import { drawPlausible, inputBlocks, type PosteriorRows } from './posterior.ts';
import type { Context } from './signal.ts';
import { workingFeatures } from './working-features.ts';

export const COMMITTEE_SIZE = 100;
const BLOCK_VALUES = 2 ** 21;
const MOST_BLOCK_ROWS = 256;
const MOST_LABELLED_ROWS = 8192;
/** With fewer features than this, straight borders between the classes are seldom enough. */
const FEWEST_LINEAR_COLUMNS = 32;

/** Some rows put to a committee, in a form that a task can take. */
export type Ballot = { models: number; classes: number } & (
  { given: Matrix } | { reading: PosteriorRows; layers: Matrix }
);

/** A row's logits under each model that has it, and its label's place among them, or -1. */
export type EnsembleLogits = (row: number) => { logits: Float32Array[]; label: number };

/** Several plausible models. Model t is one and the same for every row, of any pool. */
export interface Committee {
  models: number;
  classes: number;
  /** About the ballots so far. */
  warnings: Iterable<string>;
  /** One ballot for each part, whose rows are those of `pool`. */
  ballots(pool: Pool, parts: Int32Array[]): Promise<Ballot[]>;
  /** From a recorded run, whose models may lack some rows. */
  recorded?: { name: string; logits(pool: Pool): Promise<EnsembleLogits> };
}

export interface CommitteeOptions {
  models?: number;
  /** `dropout`, or else `laplace`. */
  posterior?: string;
}

/** Output layers side by side, and the proxy whose hidden layer they read, if not the features. */
interface Drawn {
  layers: Matrix;
  proxy?: LabelProxy;
}

async function byDropout(context: Context, models: number, seed: number): Promise<Drawn> {
  const proxy = await labelProxy(context, { dropout: true });
  const { hidden, outputs } = proxy.shape;
  const layer = { rows: hidden + 1, columns: outputs, data: outputLayer(proxy) };
  return { proxy, layers: thinnedLayers(layer, models, new Random(seed)) };
}

/**
 * A hidden layer responds most to the classes that it knows best, so models of it disagree most
 * about those. Here it therefore serves only for narrow rows.
 */
async function byLaplace(context: Context, models: number, seed: number): Promise<Drawn> {
  const { pool, compute, job } = context;
  const members = pool.target.members.filter((rows) => rows.length > 0);
  const outputOf = new Map(members.map(([row], output) => [pool.target.labels[row], output]));
  const labelled = joinRows(members);
  const rows = new Random(seedFor(seed, 'rows')).sample(labelled, MOST_LABELLED_ROWS);
  const features = await workingFeatures(context);
  const proxy = features.columns < FEWEST_LINEAR_COLUMNS ? await labelProxy(context) : undefined;
  const request = {
    features,
    rows,
    proxy,
    labels: rows.map((row) => outputOf.get(pool.target.labels[row]) as number),
    classCount: members.length,
    multiplicity: labelled.length / rows.length,
    models,
    seed,
  };
  const [layers] = await compute.map(drawPlausible, [request], job, 'Drawing plausible models');
  return { layers, proxy };
}

/** Small classifiers that the labels leave plausible, with an output for each class that has one. */
export async function proxyCommittee(
  context: Context,
  { models = COMMITTEE_SIZE, posterior = 'dropout' }: CommitteeOptions,
): Promise<Committee> {
  const draw = posterior === 'dropout' ? byDropout : byLaplace;
  const { layers, proxy } = await draw(context, models, seedFor(context.seed, 'committee'));
  const shape = { models, classes: layers.columns / models };
  return {
    ...shape,
    warnings: [],
    async ballots(pool, parts) {
      const features = await workingFeatures(context, pool);
      return parts.map((rows) => ({ ...shape, reading: { proxy, features, rows }, layers }));
    },
  };
}

/** Row by row, the probabilities of every class under the first model, then the second, and so on. */
export async function votesOf(
  device: Device,
  ballot: Ballot,
  onRow: (votes: Float32Array) => void,
): Promise<void> {
  if ('given' in ballot) {
    for (let row = 0; row < ballot.given.rows; row++) onRow(rowOf(ballot.given, row));
    return;
  }
  const { reading, layers, classes } = ballot;
  const { columns, data } = layers;
  const units = layers.rows - 1;
  const weights = tensor(new Float32Array(data.subarray(0, units * columns)), units, columns);
  const biases = tensor(new Float32Array(rowOf(layers, units)), columns);
  const program: Program<'votes'> = {
    key: `committee-votes ${classes}`,
    build(graph) {
      const logits = graph.input('inputs').times(graph.input('weights'), graph.input('biases'));
      return { votes: logits.reshape([-1, classes]).map('Softmax') };
    },
  };
  const blockRows = Math.min(MOST_BLOCK_ROWS, Math.ceil(BLOCK_VALUES / columns));
  for await (const block of inputBlocks(device, reading, blockRows)) {
    const inputs = tensor(block.data, block.rows, units);
    const votes = floats((await device.run(program, { inputs, weights, biases })).votes);
    for (let at = 0; at < votes.length; at += columns) onRow(votes.subarray(at, at + columns));
  }
}

export function ballotRows(ballot: Ballot): number {
  return 'given' in ballot ? ballot.given.rows : ballot.reading.rows.length;
}
