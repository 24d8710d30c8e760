/** Buys labels a batch at a time as a simulation does, but from given labels and for a given target. */
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { Job } from '../../../worker/compute/job.ts';
import { joinRows } from '../../../worker/compute/order.ts';
import type { Curation } from '../../../worker/curation.ts';
import type * as HiddenLabels from '../../../worker/evaluate/hidden-labels.ts';
import type { Pool } from '../../../worker/features/pool.ts';
import type * as Queues from '../../../worker/methods/queue/next-batch.ts';
import type * as Registry from '../../../worker/methods/registry.ts';
import { built } from '../../built.ts';
import { accuracyJudge, revealing } from '../../labelling-engine.ts';

const { nextBatch } = await built<typeof Queues>('methods/queue/next-batch');
const { configure } = await built<typeof Registry>('methods/registry');
const { RoundMemory } = await built<typeof HiddenLabels>('evaluate/hidden-labels');

export type Entrant = [method: string, parameters?: ParameterValues];

/** Rows are those of the training pool. */
export interface Campaign {
  /** The rows that have labels from the start. */
  start: Int32Array;
  /** The rows that may be offered, ascending. */
  offered: Int32Array;
  target?: Pool;
  batch: number;
  rounds: number;
  seed: number;
}

/** All the rows that have labels after each round. */
export async function buyLabels(
  { workspace: { edited, services } }: Curation,
  [id, given]: Entrant,
  { start, offered, target, batch, rounds, seed }: Campaign,
): Promise<Int32Array[]> {
  const { method, parameters } = configure('queue', { method: id, parameters: given });
  const targetPool = method.usesTarget && target ? revealing(target, new Int32Array()) : undefined;
  const bought: Int32Array[] = [];
  for (let known = start; bought.length < rounds; bought.push(known)) {
    const [pool, isKnown] = [revealing(edited.whole, known), new Set(known)];
    const candidates = offered.filter((row) => !isKnown.has(row));
    const memory = new RoundMemory(services.memory, pool);
    const context = { ...services, memory, pool, targetPool, candidates, seed, job: new Job() };
    const { rows } = await nextBatch(context, method, batch, parameters);
    known = joinRows([known, rows]).sort();
  }
  return bought;
}

export type TestAccuracy = (
  rows: Int32Array,
  seed: number,
  weights?: Float32Array,
) => Promise<number>;

/** In percent, of Compare's learner. It is judged on the test split, or on `test`. */
export async function testAccuracy(
  { workspace: { edited, services } }: Curation,
  learner: 'mlp' | 'linear' = 'mlp',
  test = edited.split('test') as Pool,
): Promise<TestAccuracy> {
  const context = { ...services, pool: edited.whole, seed: 0, job: new Job() };
  const judge = await accuracyJudge(context, test, learner);
  return async (rows, seed, weights) =>
    (await judge({ rows, weights }, seed)).values.accuracy ?? NaN;
}
