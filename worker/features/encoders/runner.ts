import type { Compute, Work } from '../../compute/compute.ts';
import type { ModelFile } from './folder.ts';

/** About 40 GFLOP a batch, since a token costs two operations for each weight of four bytes. */
const BATCH_BYTE_TOKENS = 8e10;
const MOST_BATCH_TOKENS = 2048;
/** A copy for each core is fastest. A larger model's copies get more cores, to spare memory. */
const BYTES_PER_CORE = 96 * 2 ** 20;
const IDLE_MS = 60_000;

interface Team {
  compute: Compute;
  users: number;
  dismissal?: NodeJS.Timeout;
}

const teams = new Map<string, Team>();

/** It depends on the model alone, so a sum's order is the same whatever the machine's cores. */
export function threadsPerCopy({ bytes, mostThreads = 16 }: ModelFile): number {
  return Math.min(16, mostThreads, Math.ceil(bytes / BYTES_PER_CORE));
}

/** How many tokens, padding included, make a batch short enough to wait for after a cancel. */
export function batchTokens({ bytes, quantised }: ModelFile): number {
  return Math.min(MOST_BATCH_TOKENS, BATCH_BYTE_TOKENS / (quantised ? 4 * bytes : bytes));
}

/**
 * A published int8 graph scales its activations by the whole batch's range. It runs a batch's rows
 * one by one, so that no row's vector depends on another.
 */
export async function inPasses<Row>(
  { quantised, conversion }: ModelFile,
  rows: Row[],
  embed: (rows: Row[]) => Promise<Float32Array[]>,
): Promise<Float32Array[]> {
  if (!quantised || conversion) return embed(rows);
  const vectors: Float32Array[] = [];
  for (const row of rows) vectors.push(...(await embed([row])));
  return vectors;
}

/**
 * Lends `use` the threads that hold this model. The shared pool hands a task to any thread, so
 * there each would come to load a copy; these few keep theirs between calls, and end when idle.
 */
export async function withModelThreads<Result>(
  { compute, job }: Work,
  model: ModelFile,
  use: (work: Work) => Promise<Result>,
): Promise<Result> {
  if (compute.threads === 0) return use({ compute, job });
  const threads = Math.ceil(compute.threads / threadsPerCopy(model));
  const key = [model.path, model.stamp, threads, compute.kind].join('\n');
  const team = teams.get(key) ?? { compute: compute.withThreads(threads), users: 0 };
  teams.set(key, team);
  clearTimeout(team.dismissal);
  team.users++;
  try {
    return await use({ compute: team.compute, job });
  } finally {
    if (--team.users === 0) {
      team.dismissal = setTimeout(() => {
        teams.delete(key);
        team.compute.close();
      }, IDLE_MS).unref();
    }
  }
}

/**
 * Embeds the batches with two in hand for each thread, so that one is prepared while another runs.
 * After a failure none is started, and those under way end before the failure is thrown.
 */
export async function runBatches<Batch>(
  { compute, job }: Work,
  stage: string,
  batches: Batch[],
  embed: (batch: Batch) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  let started = 0;
  let finished = 0;
  const lane = async (): Promise<void> => {
    while (started < batches.length && failures.length === 0) {
      await embed(batches[started++]);
      job.progress(stage, ++finished / batches.length);
    }
  };
  const lanes = Array.from({ length: 2 * Math.max(compute.threads, 1) }, lane);
  await Promise.all(lanes.map((each) => each.catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}
