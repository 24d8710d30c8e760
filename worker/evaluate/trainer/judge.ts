/** The curator's own trainer as the judge of a comparison. */
import { join } from 'node:path';
import pLimit from 'p-limit';
import { InputError, isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Trainer, Training } from '../../../protocol/experiment/trainer.ts';
import type { TrialName } from '../../../protocol/experiment/words.ts';
import { listed } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Workspace } from '../../methods/workspace.ts';
import type { TrainerSplit } from '../hold-out.ts';
import type { ComparisonJudge, JudgedSubset, Judgement } from '../judge.ts';
import { MetricLog } from './metrics.ts';
import type { FileStates } from './named-files.ts';
import { outcomeOf } from './outcome.ts';
import { TrainerOutput } from './output.ts';
import { prepareTrainer, type TrainerHost } from './prepare.ts';
import { TrainerProgress } from './progress.ts';
import { hashOf, TrialCache } from './trial-cache.ts';
import { TrialFiles } from './trial-files.ts';
import { newFolder, removeFolder, sweepFolders } from './trial-folders.ts';
import { foldersOffered, trialPictures } from './trial-pictures.ts';

/** So many trials are chosen ahead for each that runs at once, so that few places stand idle. */
const AHEAD = 4;

type Judged = Judgement & { training: Training };

interface Asked {
  subset: JudgedSubset;
  trial: TrialName;
  /** Of the seed and the trial's files. */
  digest: string;
  /** The files that the command names, as the trial began. */
  before: FileStates;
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
  names.push(...foldersOffered(edited, split));
  const prepared = await prepareTrainer(trainer, { dataset, files: names }, host);
  const folders = foldersOffered(edited, split, prepared.uses);
  const writePictures = trialPictures(edited, split, { folders, write: host.writePictures, job });
  const [{ named, uses }, usesDisk] = [prepared, services.disk !== undefined];
  const isCached = prepared.isCached && usesDisk;
  const cache = isCached ? await TrialCache.open(dataset, prepared.identity, job) : undefined;
  if (trainer.fresh) await cache?.clear();
  named.outputs = new Set(await cache?.readOutputs());
  if (usesDisk) await sweepFolders();
  const [metricLog, progress] = [new MetricLog(trainer), new TrainerProgress(host.tell)];
  const started = new Map<string, Promise<Judged>>();
  const ended: (Judged & { seed: number })[] = [];
  const keyOf = ({ digest, before }: Asked): string => hashOf([digest, named.inputsIn(before)]);

  /** The folder of one that failed stays, for its log. */
  async function train(asked: Asked): Promise<Judged> {
    const { subset, trial, before } = asked;
    const [output, folder] = [new TrainerOutput(), await newFolder(usesDisk)];
    const log = join(folder, 'log.txt');
    const failed = (message: string, seconds: number): Judged => ({
      values: {},
      training: { seconds, failure: { message, tail: output.tail, log } },
    });
    try {
      if (subset.rows.length === 0) throw new InputError('The subset has no rows.');
      const placed = await files.write(folder, subset, trial, await writePictures(folder, subset));
      const attempt = { placed, log, output, job };
      const [ending, seconds] = await progress.during(titleOf(trial), output, () =>
        host.trainers.during(job, () => prepared.train(attempt)),
      );
      const outcome = await outcomeOf(ending, attempt, prepared.isCommand);
      named.learn(before, await named.look(job), 'metrics' in outcome);
      await cache?.writeOutputs([...named.outputs]);
      if ('error' in outcome) return failed(outcome.error, seconds);
      const fault = metricLog.faultOf(outcome.metrics);
      // The chosen metric may only be mistyped. `recall` gives no result that lacks it.
      const isWorthKeeping = !fault || metricLog.lacksChosen(outcome.metrics);
      const values = fault ? {} : metricLog.add(outcome.metrics);
      if (isWorthKeeping) await cache?.write(keyOf(asked), { ...outcome, seconds });
      if (fault) return failed(fault, seconds);
      await removeFolder(folder);
      return { values, training: { seconds } };
    } catch (error) {
      if (!isCancelled(error))
        return failed(`The trial could not run. ${reportOf(error).message}`, 0);
      await removeFolder(folder);
      throw error;
    }
  }

  async function recall(key: string): Promise<Judged | undefined> {
    const found = await cache?.read(key);
    if (!found || metricLog.faultOf(found.metrics)) return undefined;
    const values = metricLog.add(found.metrics);
    return { values, training: { seconds: found.seconds, reused: 'cache' } };
  }

  async function judge(subset: JudgedSubset, trial: TrialName): Promise<Judged> {
    job.throwIfCancelled();
    const { method, budget, seed, isMatch } = trial;
    const told = [uses.includes('method') && !isMatch && method, uses.includes('budget') && budget];
    const digest = hashOf([seed, told], files.contentOf(subset));
    const asked = { subset, trial, digest, before: await named.look(job) };
    const key = keyOf(asked);
    const equal = started.get(key);
    if (equal) {
      const { values, training } = await equal;
      return { values, training: { reused: 'equal', ...training } };
    }
    const judged = recall(key).then((found) => found ?? train(asked));
    started.set(key, judged);
    ended.push({ ...(await judged), seed });
    return judged;
  }

  function finish(): string[] {
    const succeeded = ended.filter(({ training }) => !training.failure);
    if (succeeded.length === 0) {
      const { message, log } = ended[0].training.failure ?? {};
      throw new InputError(`Every trial failed. ${message} The first one's log is ${log}`);
    }
    const changed = listed(named.edited);
    return [
      ignoresRows(succeeded.map(({ seed, values }) => ({ seed, values }))) &&
        'With the same seed, every subset got the same result. Check that your trainer trains only on the rows that it is given.',
      changed &&
        `A file that the trainer's command names changed while the comparison ran: ${changed}. The trials before and after that are not comparable, so run it again.`,
      cache?.trouble && `Trials could not be cached: ${cache.trouble}.`,
    ].filter((warning): warning is string => Boolean(warning));
  }

  const inTurn = pLimit(parallel);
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
