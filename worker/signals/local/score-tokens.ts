/** Runs a model over the tokens that it has not scored before. */
import { rowHash } from '../../compute/chunk-index.ts';
import { Job } from '../../compute/job.ts';
import { requireMemory } from '../../compute/memory.ts';
import { sumOf } from '../../compute/order.ts';
import { runBatches, withModelThreads } from '../../features/encoders/runner.ts';
import type { Context } from '../signal.ts';
import { batchesOf, windowsOf } from './batches.ts';
import { scoreWindows, type Window } from './forward.ts';
import { KnownScores, type Scored } from './known-scores.ts';
import { SMALLER_MODEL, type LocalModel } from './model.ts';

/** Larger batches are no quicker on a processor, and a cancel must wait for the one under way. */
const BATCH_TOKENS = 512;
/** Not the package's version, since these take hours. Raise it when their computation changes. */
const COMPUTATION = 1;

export type ScoringWork = Pick<Context, 'compute' | 'job' | 'memory' | 'disk' | 'spared'>;

export interface RowSummaries {
  /** For each row, a summary of the logits at each of its targets. */
  summaries: Float32Array[];
  /** For each row, whether all of it had been scored before. */
  wasKnown: boolean[];
}

async function scoreAnew(
  work: ScoringWork,
  given: LocalModel,
  wanted: [hash: number, window: Window][],
  known: KnownScores,
  report: (tokens: number) => void,
): Promise<void> {
  const model = {
    ...given,
    file: { ...given.file, mostThreads: Math.max(1, work.compute.threads) },
  };
  const lengths = wanted.map(([, { ids }]) => ids.length);
  // A batch's share of the progress is that of its tokens.
  const silent = { ...work, job: new Job(undefined, work.job.flag) };
  let lastAt = performance.now();
  await withModelThreads(silent, model.file, ({ compute, job }) =>
    runBatches({ compute, job }, '', batchesOf(lengths, BATCH_TOKENS), async (batch) => {
      const windows = batch.map((at) => wanted[at][1]);
      const summaries = await compute.run(scoreWindows, { model, windows }, job);
      const seconds = (performance.now() - lastAt) / 1000 / batch.length;
      lastAt = performance.now();
      await Promise.all(
        batch.map((at, own) => known.add(wanted[at][0], { summary: summaries[own], seconds })),
      );
      report(sumOf(batch.map((at) => lengths[at])));
    }),
  ).finally(() => known.save());
}

export async function scoreTokens(
  work: ScoringWork,
  model: LocalModel,
  rows: Window[],
): Promise<RowSummaries> {
  const { job, memory, disk, spared } = work;
  const key = `token scores ${COMPUTATION} ${model.file.stamp}`;
  const known = await memory.get(key, job, async () => new KnownScores(disk, key));
  const wanted = new Map<number, Window>();
  const hashesOfRow: number[][] = [];
  let [done, left] = [0, 0];
  for (const row of rows) {
    job.throwIfCancelled();
    const windows = windowsOf(row, model.context);
    const hashes = windows.map(({ ids, target }) => rowHash(ids, target));
    for (const [at, hash] of hashes.entries()) {
      if (await known.get(hash)) done += windows[at].ids.length;
      else if (!wanted.has(hash)) {
        wanted.set(hash, windows[at]);
        left += windows[at].ids.length;
      }
    }
    hashesOfRow.push(hashes);
  }

  if (wanted.size > 0) {
    const [stage, total] = [`Scoring with ${model.title}`, done + left];
    const report = (tokens: number): void => job.progress(stage, (done += tokens) / total);
    requireMemory(model.file.bytes, model.title, SMALLER_MODEL);
    report(0);
    await scoreAnew(work, model, [...wanted], known, report);
  }

  const summaries: Float32Array[] = [];
  for (const hashes of hashesOfRow) {
    const parts = (await Promise.all(hashes.map((hash) => known.get(hash)))) as Scored[];
    hashes.forEach((hash, at) => {
      const own = `${key} ${hash}`;
      if (spared && !spared.has(own)) spared.set(own, wanted.has(hash) ? 0 : parts[at].seconds);
    });
    const [first] = parts;
    summaries.push(
      parts.length === 1
        ? first.summary
        : Float32Array.from(parts.flatMap((it) => [...it.summary])),
    );
  }
  const wasKnown = hashesOfRow.map((hashes) => !hashes.some((hash) => wanted.has(hash)));
  return { summaries, wasKnown };
}
