import { afterAll, expect, onTestFinished, test } from 'vitest';
import { textJobs, vectorJobs } from '../bench/long-jobs.ts';
import { cancelAfter } from '../bench/worker-watch.ts';
import { Random } from '../worker/compute/random.ts';
import { blobs, npyOf } from '../worker/curation.fixture.ts';
import { clientOf } from './served.fixture.ts';
import { workspace } from './winnow.fixture.ts';

const { start, write, path, remove } = workspace();
afterAll(remove);

/** Processor time on one thread stands for the clock, which a busy machine would stretch. */
async function expectEachToStop(jobs, ...data) {
  const server = await start('serve', ...data, '--no-open', '--no-cache', '--threads', '1');
  onTestFinished(server.stop);
  const { current, call, resultOf, workers } = clientOf(server);
  const [{ id }, [pid]] = [await current(), workers()];
  let interrupted = 0;
  for (const { title, name, request } of jobs) {
    const overrun = await cancelAfter(pid, 0.25, async (signal) =>
      expect((await call(id, name, request, signal)).error, title).toBeUndefined(),
    );
    expect.soft(overrun?.cpuSeconds ?? 0, title).toBeLessThan(1);
    if (overrun) interrupted++;
  }
  expect(interrupted).toBeGreaterThan(jobs.length / 4);
  const after = await resultOf(id, 'select', { method: 'random', budget: { count: 10 } });
  expect(after.kept).toHaveLength(10);
}

const onLinux = test.runIf(process.platform === 'linux');

onLinux('every long job on vectors stops within a second', { timeout: 240_000 }, () => {
  const { rows, labels } = blobs({ count: 60_000, width: 64, classes: 10, noise: 0.1 });
  write('x.npy', npyOf(rows));
  write('y.npy', npyOf(labels.map((label, row) => [row < 40_000 ? label : NaN])));
  return expectEachToStop(vectorJobs(path('out')), 'x.npy', '--labels', 'y.npy');
});

onLinux('so does every long job on text', { timeout: 240_000 }, () => {
  const random = new Random(1);
  const word = () => (1000 + random.below(1 + random.below(3000))).toString(36);
  const words = (count) => Array.from({ length: count }, word).join(' ');
  const lines = Array.from({ length: 2000 }, () => `${words(10)},${words(40)}\n`);
  write('pairs.csv', `prompt,response\n${lines.join('')}`);
  return expectEachToStop(textJobs(), 'pairs.csv');
});

test('every other call is quick, or is cancelled by a test beside its code', () => {
  const quick = `summary edit rows neighbours columns report exportAudit exportModel
    labelStudioConfig scheduleMethods compressionMethod`;
  const partOfAnother = 'preview prepare copies fit tokens exportLabels exportQueue readAnswers';
  const beside = 'filter downloadEncoder scoreByEndpoint exportSchedule';
  const here = [...vectorJobs(''), ...textJobs()].map(({ name }) => name);
  const known = [...here, ...`${quick} ${partOfAnother} ${beside}`.split(/\s+/)];
  expect(new Set(known)).toEqual(new Set(Object.keys(requests)));
});
