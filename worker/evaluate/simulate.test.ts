import { expect, test, vi } from 'vitest';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { Cancelled } from '../../protocol/errors.ts';
import { Job } from '../compute/job.ts';
import { blobs, open, openRows } from '../curation.fixture.ts';
import { remember } from '../signals/signal.ts';

vi.mock('../models/learner.ts', async (original) => ({
  ...(await original()),
  learners: { mlp: { hidden: 16, epochs: 1, fewestSteps: 200 } },
}));

const spied = vi.hoisted(() => ({ method: undefined }));
vi.mock('../methods/registry.ts', async (original) => {
  const registry = await original();
  const configure = (kind, asked) =>
    asked.method === 'spy'
      ? { method: spied.method, parameters: asked.parameters ?? {} }
      : registry.configure(kind, asked);
  return { ...registry, configure };
});

/** Registers a method that takes the first candidates, and records what it is shown. */
function spy(needs, work = async () => {}) {
  const shown = [];
  const next = async (context, size) => {
    shown.push(context);
    await work(context);
    return { rows: context.candidates.slice(0, size) };
  };
  spied.method = { id: 'spy', title: 'Spy', needs, usesTarget: true, parameters: {}, next };
  return shown;
}

const { rows, labels } = blobs({ count: 100 });
const request = { methods: ['spy'], batch: 8, rounds: 2, seeds: 2 };
const labelledRows = (pool) =>
  pool.sourceRows.filter((_, at) => pool.target.labels[at] !== UNLABELLED);

test('a method sees only the labels that it bought, and never a test row', async () => {
  const splitOf = (row) => (row < 20 ? 'test' : row < 30 ? 'validation' : 'train');
  const lines = rows.map((own, row) => [...own.slice(0, 4), `c${labels[row]}`, splitOf(row)]);
  const curation = await open({ 'a.csv': ['a,b,c,d,label,split', ...lines].join('\n') });
  const shown = spy([]);
  const { rounds, basis } = await curation.simulate({ ...request, seeds: 1 }, new Job());
  expect(shown.map(({ pool }) => [...labelledRows(pool)])).toEqual([
    [],
    [30, 31, 32, 33, 34, 35, 36, 37],
  ]);
  for (const { pool, targetPool: target } of shown) {
    expect([pool.sourceRows[0], pool.size]).toEqual([30, 70]);
    expect(pool.target.members.flatMap((own) => [...own])).toHaveLength(labelledRows(pool).length);
    expect([target.sourceRows[0], target.size, labelledRows(target).length]).toEqual([20, 10, 0]);
  }
  expect(basis).toContain('20 rows of your test split');
  expect(rounds.at(-1).accuracy).toBeGreaterThan(0.9);
});

test('curves grow together from one first batch, and repeat', async () => {
  const curation = await openRows(rows, labels);
  const shown = spy(['labels']);
  const told = [];
  const run = () => curation.simulate({ ...request, batch: 3 }, new Job(), (own) => told.push(own));
  const { rounds, warnings, basis } = await run();
  expect(told).toHaveLength(rounds.length);
  expect(told).toEqual(expect.arrayContaining(rounds));
  expect(rounds.map(({ seed, labels, method }) => `${seed} ${labels} ${method}`)).toEqual(
    ['0 3', '0 6', '1 3', '1 6'].flatMap((turn) => [`${turn} random`, `${turn} spy`]),
  );
  expect([rounds[1].accuracy, rounds[5].accuracy]).toEqual([
    rounds[0].accuracy,
    rounds[4].accuracy,
  ]);
  expect(labelledRows(shown[0].pool)).not.toEqual(labelledRows(shown[1].pool));
  expect([shown[0].pool.size, warnings]).toEqual([80, []]);
  expect(basis).toContain('20 rows that were held out');
  const accuracies = (all) => all.map(({ accuracy }) => accuracy);
  expect(accuracies((await run()).rounds)).toEqual(accuracies(rounds));
});

test('a label-free signal is made once, however many others come and go', async () => {
  const curation = await openRows(rows, labels);
  const make = vi.fn(async () => 0);
  spy([], async (context) => {
    await remember(context, { name: 'free', uses: [] }, make);
    for (let at = 0; at < 60; at++)
      await remember(context, { name: `bound ${at}`, uses: ['labels'] }, async () => 0);
  });
  await curation.simulate(request, new Job());
  expect(make).toHaveBeenCalledOnce();
});

test('stops with a warning when the labels run out, and buys no dropped row', async () => {
  const curation = await openRows(rows, labels);
  curation.edit({ edit: { drop: [...Array(50).keys()] } });
  const short = { methods: [], batch: 30, rounds: 5, seeds: 1 };
  const { rounds, warnings } = await curation.simulate(short, new Job());
  expect(rounds.map((round) => round.labels)).toEqual([30, 40]);
  expect(warnings).toEqual([expect.stringContaining('only 40 labels')]);
});

test('refuses what cannot be simulated, and can be cancelled', async () => {
  const curation = await openRows(rows, labels);
  spy([]);
  const run = (change) => curation.simulate({ ...request, ...change }, new Job());
  await expect(run({ batch: 0 })).rejects.toThrow('batch takes a whole number');
  await expect(run({ methods: ['none'] })).rejects.toThrow('no labelling method');
  for (const aim of [{ target: 'test' }, { targetRows: [1] }])
    await expect(run({ parameters: { spy: aim } })).rejects.toThrow('only a validation split');
  const oneClass = await openRows(rows, Array(100).fill('a'));
  await expect(oneClass.simulate(request, new Job())).rejects.toThrow('two classes');
  const job = new Job();
  await expect(curation.simulate(request, job, () => job.cancel())).rejects.toThrow(Cancelled);
});
