import { gatherRows } from '../compute/matrix.ts';
import type { Random } from '../compute/random.ts';
import type { Network } from './network.ts';
import { objectiveOf, type WeightedRows } from './objective.ts';

/** A step's learning rate. It is asked for once a step, so it may also report progress. */
export type RateAt = (step: number) => number;

/** Falls from 1 to 0 over `steps`. */
export function cosine(step: number, steps: number): number {
  return 0.5 * (1 + Math.cos((Math.PI * step) / steps));
}

/** Feeds a network shuffled batches, in as many stretches as the caller likes. */
export class Trainer {
  readonly network: Network;
  private readonly data: WeightedRows;
  private readonly batchSize: number;
  private readonly random: Random;
  private readonly meanWeight: number;
  private order = new Int32Array(0);
  private drawn = 0;
  private steps = 0;

  /** The network's loss must be that of the examples' objective. */
  constructor(network: Network, data: WeightedRows, batchSize: number, random: Random) {
    const { rows, weights } = data;
    this.network = network;
    this.data = data;
    this.batchSize = batchSize;
    this.random = random;
    this.meanWeight = weights ? weights.reduce((sum, own) => sum + own, 0) / rows.length : 1;
  }

  /** From now on batches are drawn from these positions in the rows. */
  drawFrom(positions: Int32Array): this {
    [this.order, this.drawn] = [positions.slice(), 0];
    return this;
  }

  /** Goes on until `end` steps have been taken in all. */
  async trainUntil(end: number, rateAt: RateAt): Promise<Network> {
    const { order, random, meanWeight, steps: first } = this;
    const { rows, weights, examples } = this.data;
    const [{ features }, { targetWidth, writeTarget }] = [examples, objectiveOf(examples)];
    const batch = new Int32Array(Math.min(this.batchSize, order.length));
    await this.network.train({
      steps: end - first,
      batchSize: batch.length,
      targetWidth,
      prepare: (step, inputs, targets) => {
        for (let at = 0; at < batch.length; at++, this.drawn++) {
          if (this.drawn % order.length === 0) random.shuffle(order);
          const position = order[this.drawn % order.length];
          batch[at] = rows[position];
          const weight = (weights?.[position] ?? 1) / meanWeight;
          writeTarget(batch[at], weight, targets, at * targetWidth);
        }
        gatherRows(features, batch, inputs);
        return rateAt(first + step);
      },
    });
    this.steps = end;
    return this.network;
  }
}
