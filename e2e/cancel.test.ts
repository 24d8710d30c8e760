import { afterAll, expect, onTestFinished, test } from 'vitest';
import { textJobs, vectorJobs } from '../bench/long-jobs.ts';
import { cancelAfter } from '../bench/worker-watch.ts';
import { DatasetWorker } from '../dist/server/dataset-worker.js';
import { Random } from '../worker/compute/random.ts';
import { blobs, npyOf } from '../worker/curation.fixture.ts';
import { operations } from '../worker/operations/table.ts';
import { workspace } from './winnow.fixture.ts';

const { write, path, remove } = workspace();
afterAll(remove);

/** Processor seconds on one thread stand for the clock, which a busy machine would stretch. */
const [CANCEL_AFTER, MOST_OVERRUN] = [0.25, 1];

async function opened(paths, options = {}) {
  const worker = new DatasetWorker(paths, { cache: false, threads: 1 });
  onTestFinished(() => worker.stop());
  await worker.call('open', options);
  return worker;
}

/**
 * Each job has a seed of its own, so that it finds nothing cached. It must either answer that it was
 * cancelled, or have needed next to no time. Gives the titles of the first kind.
 */
async function interruptedOf(worker, jobs) {
  const interrupted = [];
  for (const [at, { title, name, request }] of jobs.entries()) {
    let ending = 'result';
    const overrun = await cancelAfter(worker.child.pid, CANCEL_AFTER, (signal) =>
      worker.call(name, { ...request, seed: at + 1 }, { signal }).catch(({ kind, message }) => {
        ending = kind === 'cancelled' ? kind : message;
      }),
    );
    expect.soft(['result', 'cancelled'], title).toContain(ending);
    const allowed = ending === 'cancelled' ? MOST_OVERRUN : CANCEL_AFTER;
    expect.soft(overrun?.cpuSeconds ?? 0, `${title}, ending as ${ending}`).toBeLessThan(allowed);
    if (ending === 'cancelled') interrupted.push(title);
  }
  const after = await worker.call('select', { method: 'random', budget: { count: 10 } });
  expect(after.kept).toHaveLength(10);
  return interrupted;
}

function vectors() {
  const { rows, labels } = blobs({ count: 60_000, width: 64, classes: 10, noise: 0.1 });
  const partly = labels.map((label, row) => [row < 40_000 ? label : NaN]);
  return opened([write('x.npy', npyOf(rows))], { labelsFile: write('y.npy', npyOf(partly)) });
}

const onLinux = test.runIf(process.platform === 'linux');

onLinux('every long job on vectors stops within a second', { timeout: 240_000 }, async () => {
  const jobs = vectorJobs(path('out'));
  const interrupted = await interruptedOf(await vectors(), jobs);
  const kinds = (titles) => new Set(titles.map((title) => title.split(' ')[0]));
  expect(kinds(interrupted)).toEqual(kinds(jobs.map(({ title }) => title)));
  expect(interrupted).toEqual(
    expect.arrayContaining(['select auto', 'select hypercore', 'select bws']),
  );
});

onLinux('so does every long job on text', { timeout: 240_000 }, async () => {
  const random = new Random(1);
  const word = () => (1000 + random.below(1 + random.below(3000))).toString(36);
  const words = (count) => Array.from({ length: count }, word).join(' ');
  const lines = Array.from({ length: 2000 }, () => `${words(10)},${words(40)}\n`);
  const worker = await opened([write('pairs.csv', `prompt,response\n${lines.join('')}`)]);
  const expected = ['open', 'select lark', 'select tokentune', 'select sst', 'select perplexity'];
  expect(await interruptedOf(worker, textJobs())).toEqual(expect.arrayContaining(expected));
});

onLinux('a call that cannot be cancelled is quick', { timeout: 240_000 }, async () => {
  const [worker, out] = [await vectors(), { path: path('out') }];
  const { id } = await worker.call('audit', {});
  await worker.call('compare', {
    methods: [],
    budgets: [{ percent: 1 }],
    learner: 'linear',
    seeds: 1,
  });
  await worker.call('compress', {
    method: 'magnitude',
    budget: { percent: 10 },
    seeds: 1,
    parameters: { attempts: 2 },
  });
  const quick = {
    summary: {},
    edit: { step: { edit: { drop: [1] } } },
    rows: { rows: [...Array(1000).keys()] },
    neighbours: { row: 5 },
    columns: {},
    parse: { budget: '10%', drop: ['duplicates'] },
    offeredSteps: {},
    report: { ...out, format: 'html' },
    exportAudit: { ...out, format: 'csv' },
    exportResult: { ...out, result: id, format: 'json' },
    exportModel: out,
    labelStudioConfig: {},
    scheduleMethods: {},
    compressionMethod: {},
    hideLabels: {},
  };
  for (const [name, request] of Object.entries(quick)) {
    const overrun = await cancelAfter(worker.child.pid, MOST_OVERRUN, () =>
      worker.call(name, request),
    );
    expect.soft(overrun, name).toBeNull();
  }

  const partOfAnother =
    'preview prepare copies fit dynamics rowDynamics tokens exportLabels exportQueue readAnswers readRows rowKeys matchRows experiment exportMatrix exportTexts findFormula reasons shifts exportCard';
  const cancelledBesideItsCode =
    'filter downloadEncoder downloadTokenizer languageModels downloadLanguageModel scoreByModel scoreByEndpoint exportSchedule checkTrainer confirmTrainer answerTrial';
  const long = [...vectorJobs(''), ...textJobs()].map(({ name }) => name);
  const known = [
    ...long,
    ...Object.keys(quick),
    ...`${partOfAnother} ${cancelledBesideItsCode}`.split(' '),
  ];
  expect(new Set(known)).toEqual(new Set(Object.keys(operations)));
});
