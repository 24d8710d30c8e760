/** The curator's own trainer as the judge of a comparison. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { InputError, isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Trainer, Training } from '../../../protocol/experiment/trainer.ts';
import type { TrialName } from '../../../protocol/experiment/words.ts';
import { listed } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Workspace } from '../../methods/workspace.ts';
import type { TrainerSplit } from '../hold-out.ts';
import type { ComparisonJudge, JudgedSubset, Judgement } from '../judge.ts';
import { MetricLog } from './metrics.ts';
import { outcomeOf } from './outcome.ts';
import { TrainerOutput } from './output.ts';
import { prepareTrainer, type TrainerHost } from './prepare.ts';
import { TrainerProgress } from './progress.ts';
import { TrialFiles, type TrialContent } from './trial-files.ts';
import { removeFolder, TrialStore } from './trial-store.ts';

/** So many trials are chosen ahead for each that runs at once, so that few places stand idle. */
const AHEAD = 4;

type Judged = Judgement & { training: Training };

/** By content and not by name, so that a copy of the data finds the same results. */
async function identityOf({ sources, options }: Dataset, job: Job): Promise<unknown> {
  const files = await Promise.all(sources.files.map((file) => file.fingerprint(job)));
  return [files.map(({ sha256 }) => sha256), sources.rowCount, options.sheet, options.unnest];
}

function keyOf(facts: unknown, content: TrialContent): string {
  const hash = createHash('sha256').update(JSON.stringify(facts));
  for (const [name, pieces = []] of Object.entries(content)) {
    hash.update(`\0${name}\0`);
    for (const piece of pieces) hash.update(piece);
  }
  return hash.digest('hex');
}

/** Whether, with one seed, subsets that differ all got the same figures. */
function ignoresRows(results: { seed: number; values: Judged['values'] }[]): boolean {
  const [seeds, outcomes] = [
    results.map(({ seed }) => seed),
    results.map((each) => JSON.stringify(each)),
  ];
  return results.length > new Set(seeds).size && new Set(outcomes).size === new Set(seeds).size;
}

export async function trainerJudge(
  { edited, services }: Workspace,
  trainer: Trainer,
  { titleOf, ...split }: TrainerSplit & { titleOf(trial: TrialName): string },
  job: Job,
  host: TrainerHost,
): Promise<ComparisonJudge> {
  const [{ dataset }, files, { parallel = 1 }] = [edited, new TrialFiles(edited, split), trainer];
  const offered = Object.entries(files.contentOf({ rows: new Int32Array() }));
  const names = offered.flatMap(([name, pieces]) => (pieces ? name : []));
  const prepared = await prepareTrainer(trainer, { dataset, files: names }, job, host);
  const isCached = prepared.isCached && services.disk !== undefined;
  const data = isCached && (await identityOf(dataset, job));
  const [store, metricLog] = [new TrialStore(), new MetricLog(trainer)];
  if (services.disk) await store.sweep();
  const [progress, inTurn] = [new TrainerProgress(host.tell), pLimit(parallel)];
  const started = new Map<string, Promise<Judged>>();
  const ended: (Judged & { seed: number })[] = [];

  async function train(subset: JudgedSubset, trial: TrialName, key: string): Promise<Judged> {
    const [output, folder] = [new TrainerOutput(), await store.newFolder(Boolean(services.disk))];
    const log = join(folder, 'log.txt');
    const failed = (message: string, seconds: number): Judged => ({
      values: {},
      training: { seconds, failure: { message, tail: output.tail, log } },
    });
    try {
      if (subset.rows.length === 0) throw new InputError('The subset has no rows.');
      const attempt = { placed: await files.write(folder, subset, trial), log, output, job };
      const [ending, seconds] = await progress.during(titleOf(trial), output, () =>
        prepared.train(attempt),
      );
      const outcome = await outcomeOf(ending, attempt, prepared.isCommand);
      if ('error' in outcome) return failed(outcome.error, seconds);
      // Kept even if the main metric is missing, whose name may only be mistyped. `recall` looks again.
      if (isCached) await store.write(key, { ...outcome, seconds });
      const fault = metricLog.faultOf(outcome.metrics);
      if (fault) return failed(fault, seconds);
      const values = metricLog.add(outcome.metrics);
      await removeFolder(folder);
      return { values, training: { seconds } };
    } catch (error) {
      if (!isCancelled(error))
        return failed(`The trainer was not started. ${reportOf(error).message}`, 0);
      await removeFolder(folder);
      throw error;
    }
  }

  async function recall(key: string): Promise<Judged | undefined> {
    const found = isCached && !trainer.fresh ? await store.read(key) : undefined;
    if (!found?.metrics.length || metricLog.faultOf(found.metrics)) return undefined;
    const values = metricLog.add(found.metrics);
    return { values, training: { seconds: found.seconds, reused: 'cache' } };
  }

  async function judge(subset: JudgedSubset, trial: TrialName): Promise<Judged> {
    job.throwIfCancelled();
    const key = keyOf([data, await prepared.identity(trial), trial.seed], files.contentOf(subset));
    const equal = started.get(key);
    if (equal) {
      const { values, training } = await equal;
      return { values, training: { reused: 'equal', ...training } };
    }
    const judged = recall(key).then((found) => found ?? train(subset, trial, key));
    started.set(key, judged);
    ended.push({ ...(await judged), seed: trial.seed });
    return judged;
  }

  function finish(): string[] {
    const succeeded = ended.filter(({ training }) => !training.failure);
    if (succeeded.length === 0) {
      const { message, log } = ended[0].training.failure ?? {};
      throw new InputError(`Every trial failed. ${message} The first one's log is ${log}`);
    }
    const changed = listed([...prepared.changed]);
    return [
      ignoresRows(succeeded.map(({ seed, values }) => ({ seed, values }))) &&
        'With the same seed, every subset got the same result. Check that your trainer trains only on the rows that it is given.',
      changed &&
        `A file that the trainer's command names changed while the comparison ran: ${changed}. If you edited it, the trials are not comparable, so run the comparison again. If the trainer writes it, no trial can come from the cache: write in {folder} instead.`,
      store.trouble && `Trials could not be cached: ${store.trouble}.`,
    ].filter((warning): warning is string => Boolean(warning));
  }

  return {
    judge: (subset, trial) => inTurn(judge, subset, trial),
    facts() {
      const { metrics } = metricLog;
      return {
        measures: metrics.map(({ name }) => name),
        trainer: { title: prepared.title, metrics },
      };
    },
    batch: parallel === 1 ? 1 : AHEAD * parallel,
    finish,
  };
}
