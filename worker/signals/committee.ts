import { floats, tensor, type Device, type Program } from '../compute/device.ts';
import { rowOf, type Matrix } from '../compute/matrix.ts';
import { joinRows } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Pool } from '../features/pool.ts';
import { labelProxy, proxyBlocks, type Reading } from './label-proxy.ts';
import { drawOutputLayers } from './posterior.ts';
import type { Context } from './signal.ts';
import { workingFeatures } from './working-features.ts';

export const COMMITTEE_SIZE = 100;
const BLOCK_VALUES = 2 ** 21;
const MOST_BLOCK_ROWS = 256;

/** Some rows put to a committee, in a form that a task can take. */
export type Ballot = { models: number; classes: number } & (
  { given: Matrix } | { reading: Reading; layers: Matrix }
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

/** Versions of the label proxy, which differ in their last layer. */
export async function proxyCommittee(
  context: Context,
  models = COMMITTEE_SIZE,
): Promise<Committee> {
  const { compute, job } = context;
  const proxy = await labelProxy(context);
  const labelled = {
    proxy,
    features: await workingFeatures(context),
    rows: joinRows(context.pool.target.members),
  };
  const seed = seedFor(context.seed, 'committee');
  const layers = await compute.run(drawOutputLayers, { ...labelled, models, seed }, job);
  const shape = { models, classes: proxy.classes.length };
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
      const logits = graph.input('hidden').times(graph.input('weights'), graph.input('biases'));
      return { votes: logits.reshape([-1, classes]).map('Softmax') };
    },
  };
  const blockRows = Math.min(MOST_BLOCK_ROWS, Math.ceil(BLOCK_VALUES / columns));
  for await (const block of proxyBlocks(device, reading, blockRows)) {
    const hidden = tensor(block.hidden.data, block.rows.length, units);
    const votes = floats((await device.run(program, { hidden, weights, biases })).votes);
    for (let at = 0; at < votes.length; at += columns) onRow(votes.subarray(at, at + columns));
  }
}

export function ballotRows(ballot: Ballot): number {
  return 'given' in ballot ? ballot.given.rows : ballot.reading.rows.length;
}
