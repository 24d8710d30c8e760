import { rmSync } from 'node:fs';
import { ProjectStore } from '../../server/projects/project-store.ts';
import { methodIds } from '../compared.ts';
import { banking77, emptyCache, fashion, grown, madeSet, scratch } from '../data.ts';
import { textJobs, vectorJobs, type LongJob } from '../long-jobs.ts';
import { printTable, quantile } from '../report.ts';
import { callerOf, secondsServed, whileServed } from '../served.ts';
import { cancelAfter, childOf, residentMegabytes } from '../worker-watch.ts';

const EDITS = 200;
const SWITCHES = 200;
/** In processor time. At a million rows only the start of each job is tried. */
const LATEST_SECONDS = 4;

const milliseconds = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;

/** Each job is begun again and cancelled half as late again, until it ends first or `latest` is passed. */
async function cancelRow(
  title: string,
  words: string[],
  jobs: LongJob[],
  latest = Infinity,
): Promise<string[]> {
  const overruns: [seconds: number, job: string][] = [];
  await whileServed([...words, '--no-cache'], async (url, server) => {
    const [call, worker] = [await callerOf(url), childOf(server)];
    for (const { title, name, request } of jobs) {
      for (let after = 0.2; after < latest; after *= 1.5) {
        const overrun = await cancelAfter(worker, after, (signal) =>
          call(name, request, undefined, signal),
        );
        if (!overrun) break;
        overruns.push([overrun.seconds, title]);
      }
    }
  });
  const times = overruns.map(([seconds]) => seconds);
  const [worst, job] = overruns[times.indexOf(Math.max(...times))];
  const usual = [0.5, 0.95].map((share) => milliseconds(quantile(times, share)));
  return [title, String(times.length), ...usual, `${milliseconds(worst)}, \`${job}\``];
}

export async function cancelling(): Promise<void> {
  const set = fashion();
  const labels = madeSet('partly-labelled', 'partly_labelled', set.labels(10)).labels(10);
  const rows = [
    await cancelRow('Fashion', [set.features, '--labels', labels], vectorJobs(scratch('export'))),
  ];
  if (banking77) rows.push(await cancelRow('Banking77', [`${banking77}/train.csv`], textJobs()));
  // Every row of the large set has a label, so it has none to queue.
  const jobs = vectorJobs(scratch('export')).filter(({ name }) => !/queue|pseudo/.test(name));
  rows.push(
    await cancelRow('1,000,000 × 128', grown(1e6, 100, 128).words(10), jobs, LATEST_SECONDS),
  );
  printTable(['Data', 'Cancels', 'Median', '95th percentile', 'Worst'], rows);
}

/** Every method in turn, with a new budget each time. */
export async function switching(): Promise<void> {
  const ids = methodIds();
  const held: string[] = [];
  await whileServed(fashion().words(10), async (url, server) => {
    const call = await callerOf(url);
    for (let done = 1; done <= SWITCHES; done++) {
      await call('select', { method: ids[done % ids.length], budget: { count: 500 + done } });
      if (done % (SWITCHES / 5) === 0)
        held.push(`${Math.round(residentMegabytes(childOf(server)))} MB`);
    }
  });
  const counts = held.map((_, at) => String(((at + 1) * SWITCHES) / 5));
  printTable(['Switches', ...counts], [["The worker's memory", ...held]]);
}

/** From starting the server to the settled map, Auto's selection and the audit. */
function secondsToWork(words: string[]): Promise<number> {
  const auto = { method: 'auto', budget: { percent: 10 } };
  return secondsServed(words, (call) =>
    Promise.all([call('layout', {}), call('select', auto), call('audit', {})]),
  );
}

async function latestProject(): Promise<string> {
  const [latest] = await new ProjectStore(scratch('projects'), () => false).recent();
  return latest.path;
}

/** From the request to its answer, which comes once the project is on the disk. */
async function secondsToEdit(): Promise<number> {
  const times: number[] = [];
  await whileServed([await latestProject()], async (url) => {
    const call = await callerOf(url);
    for (let row = 0; row < EDITS; row++) {
      const started = performance.now();
      await call('edit', { step: { edit: { drop: [row] } } });
      times.push((performance.now() - started) / 1000);
    }
  });
  return quantile(times, 0.5);
}

export async function reopening(): Promise<void> {
  const sets: [string, string[]][] = [['Fashion', fashion().words(10)]];
  if (banking77) sets.push(['Banking77', [`${banking77}/train.csv`]]);
  const rows: string[][] = [];
  for (const [title, words] of sets) {
    emptyCache();
    rmSync(scratch('projects'), { recursive: true, force: true });
    const first = await secondsToWork(words);
    const again = await secondsToWork([await latestProject()]);
    const times = [first, again].map((seconds) => `${seconds.toFixed(1)} s`);
    const edit = milliseconds(await secondsToEdit());
    rows.push([title, ...times, `${(first / again).toFixed(0)} ×`, edit]);
  }
  printTable(['Data', 'First opening', 'Reopening', 'Quicker by', 'An edit, saved'], rows);
}

/** From sending one row's edit until it is on the disk, before and after a long history. */
export async function editing(): Promise<void> {
  const [rowCount, cells] = [100_000, [] as string[]];
  await whileServed(grown(rowCount, 10, 128).words(10), async (url) => {
    const call = await callerOf(url);
    const relabel = (rows: number[], label: number): Promise<unknown> =>
      call('edit', {
        step: { edit: { relabel: [{ rows, label: String(label), origin: 'curator' }] } },
      });
    for (const bulkEdits of [1, 29]) {
      for (let at = 0; at < bulkEdits; at++) await relabel([...Array(rowCount).keys()], at % 10);
      const seconds: number[] = [];
      for (let row = 0; row < 21; row++) {
        const started = performance.now();
        await relabel([row], 9);
        seconds.push((performance.now() - started) / 1000);
      }
      cells.push(milliseconds(quantile(seconds, 0.5)));
    }
  });
  printTable(['After 1 edit of all 100,000 rows', 'After 30'], [cells]);
}
