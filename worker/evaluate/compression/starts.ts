/** What is measured before any pruning. It all comes from training rows, never held-out ones. */
import { spans } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { allIdle, stillIdle, type IdleInputs } from '../../methods/corenet/idle.ts';
import { measureLayerErrors } from '../../methods/corenet/layer-errors.ts';
import { drawProbes } from '../../methods/corenet/probes.ts';
import type { Pruning } from '../../methods/corenet/prune.ts';
import { probeNetwork } from '../../methods/corenet/sensitivity.ts';
import type { Context } from '../../signals/signal.ts';
import type { DenseNetwork } from './dense-network.ts';

const BLOCK_ROWS = 8192;

/** What all the trials of one seed share. */
type Start = Pick<Pruning, 'probed' | 'checks' | 'idle' | 'layerErrors' | 'seed'>;

async function idleInputsOf(
  { pool, compute, job }: Context,
  { layers, inputsOf }: DenseNetwork,
): Promise<IdleInputs> {
  const all = positions(pool.size);
  let idle = allIdle(layers);
  for (const { start, end } of spans(pool.size, BLOCK_ROWS)) {
    if (!idle.some((flags) => flags.includes(1))) break;
    job.progress('Looking for unused weights', start / pool.size);
    const rows = inputsOf(pool, all.subarray(start, end));
    idle = await compute.run(stillIdle, { layers, rows, idle }, job);
  }
  return idle;
}

export async function startsOf(
  context: Context,
  network: DenseNetwork,
  count: number,
  seeds: number,
): Promise<Start[]> {
  const [{ pool, seed: first, compute, job }, { layers, inputsOf }] = [context, network];
  const idle = await idleInputsOf(context, network);
  const drawn = Array.from({ length: seeds }, (_, at) => {
    const seed = (first + at) >>> 0;
    const { probes, checks } = drawProbes(pool.target.labels, count, seed);
    return { seed, probes: inputsOf(pool, probes), checks: inputsOf(pool, checks) };
  });
  const inputs = drawn.map(({ probes }) => ({ layers, probes }));
  const probed = await compute.map(probeNetwork, inputs, job, 'Measuring sensitivities');
  const starts = drawn.map(({ seed, checks }, at) => ({ seed, checks, idle, probed: probed[at] }));
  const measuring = starts.map((start) => ({ ...start, layers }));
  const errors = await compute.map(measureLayerErrors, measuring, job, 'Measuring each layer');
  return starts.map((start, at) => ({ ...start, layerErrors: errors[at] }));
}
