import { expect, test } from 'vitest';
import { resolveParameters } from '../../../protocol/methods/parameters.ts';
import { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { blobs, open, openRows } from '../../curation.fixture.ts';
import { makeSchedule } from '../schedule/make-schedule.ts';
import { sstSchedule } from './schedule.ts';

/** 100 steps on 6 of 20 rows, a row being as hard as its number unless `lossOf` says otherwise. */
async function run(batchLoss, { lossOf = (row) => row, sizes = [20], steps = 100, ...given } = {}) {
  const plan = { size: 20, rowsPerEpoch: 6, epochs: steps, batchSize: 6, steps };
  const sampler = [];
  const sweeps = [];
  const learner = {
    losses: async (rows) => (sweeps.push(sampler.length), Float32Array.from(rows)),
  };
  const sources = sizes.map((size, at) => ({
    name: `s${at}`,
    rows: positions(size).map((row) => row + at * sizes[0]),
  }));
  const hook = sstSchedule.sampler(
    { plan, learner, random: new Random(0) },
    { sources, basis: '', warnings: [], sourceRows: positions(20) },
    resolveParameters(sstSchedule.parameters, given),
  );
  let next = await hook.next();
  while (!next.done) {
    const { rows } = next.value;
    sampler.push([...rows].sort((a, b) => a - b));
    const losses = Float32Array.from(rows, (row) => lossOf(row, sampler.length));
    next = await hook.next({ losses, batchLosses: [batchLoss(sampler.length)] });
  }
  return { sampler, sweeps, evidence: next.value };
}

const falling = (step) => 5 - step / 100;
/** The steps before which the window changed, after the warm-up. */
const movesIn = ({ sampler, sweeps: [warmUp] }) =>
  [...sampler.keys()].filter((step) => step > warmUp && sampler[step][0] !== sampler[step - 1][0]);

test('a flat loss ends the warm-up after one stretch, and holds the window', async () => {
  const { sampler, sweeps } = await run(() => 1);
  expect([sweeps, sampler.length]).toEqual([[10], 100]);
  expect(sampler.slice(10)).toEqual(Array(90).fill([7, 8, 9, 10, 11, 12]));
});

test('a falling loss ends the warm-up after three, and then moves to harder rows', async () => {
  const { sampler, sweeps, evidence } = await run(falling);
  expect([sweeps, sampler.length]).toEqual([[30], 100]);
  expect([30, 60, 90].map((step) => sampler[step][0])).toEqual([7, 8, 9]);
  expect(evidence.explanation).toContain('harder rows 2 times');
  expect(evidence.diagnostics[0].marks).toEqual([{ x: 30, label: 'end of warm-up' }]);
});

test('a stretch is as long as the warm-up was, or without one as a look at the loss', async () => {
  const pausing = (step) => (step > 10 && step <= 20 ? 1 : falling(step));
  expect(movesIn(await run(falling))).toEqual([60, 90]);
  expect(movesIn(await run(pausing))).toEqual([40, 60, 80]);
  expect(movesIn(await run(falling, { warmUps: 0 }))).toEqual([10, 20, 30, 40, 50, 60]);
});

test('a rising loss moves to easier rows', async () => {
  const { sampler } = await run((step) => step / 100);
  expect([30, 60, 90].map((step) => sampler[step][0])).toEqual([7, 6, 5]);
});

test("a long run's small loss moves the window, unless each step is judged", async () => {
  const small = (step) => 0.04 * Math.exp(-step / 1000);
  expect(movesIn(await run(small, { steps: 1400 }))).toEqual([840, 1260]);
  const literal = await run(small, { steps: 1400, scaleFree: false });
  expect(movesIn(literal)).toEqual([]);
  expect(literal.evidence.explanation).toContain('try scaleFree=true');
});

test('the rows that were trained on are ranked by their new loss, and the others by their old', async () => {
  const { sampler } = await run(() => 1, { lossOf: () => -1 });
  expect(sampler[20]).toEqual([1, 2, 3, 4, 5, 6]);
});

test('the warm-up draws evenly from sources of any size', async () => {
  const { sampler } = await run(falling, { sizes: [16, 4] });
  expect(sampler.slice(0, 30).map((rows) => rows.filter((row) => row >= 16).length)).toEqual(
    Array(30).fill(3),
  );
});

test('a plan that the warm-up uses up says so', async () => {
  const { sampler, evidence } = await run(falling, { steps: 5 });
  expect(sampler).toHaveLength(5);
  expect(evidence.warnings).toEqual([expect.stringContaining('warm-up took every step')]);
});

test('inside the trainer it spends exactly the plan, the same for a seed, on the classes', async () => {
  const { rows, labels } = blobs({ count: 200 });
  const request = { method: 'sst', budget: { count: 50 }, epochs: 9, batchSize: 16 };
  const make = async () =>
    makeSchedule((await openRows(rows, labels)).workspace, request, new Job());
  const schedule = await make();
  expect(schedule.learningRates).toHaveLength(36);
  expect(schedule.explanation).toContain('The classes stand in for sources.');
  expect(schedule.rounds.every(({ rows }) => new Set(rows).size === rows.length)).toBe(true);
  expect((await make()).rounds).toEqual(schedule.rounds);
});

test.each([
  [(row) => ({ source: row < 4 ? 'small' : 'big' }), 'The dataset names 2 sources.'],
  [() => ({}), 'it uses 3 k-means clusters.'],
])('it says what stands for the sources', async (more, said) => {
  const lines = Array.from({ length: 24 }, (_, row) =>
    JSON.stringify({
      prompt: `What is ${row} and one more?`,
      completion: `It comes to ${row + 1} in all.`,
      ...more(row),
    }),
  );
  const { workspace } = await open({ 'a.jsonl': lines.join('\n') }, { labelled: false });
  const context = {
    ...workspace.services,
    pool: workspace.edited.training,
    seed: 0,
    job: new Job(),
  };
  const { basis, sources } = await sstSchedule.prepare(context, { pooled: false });
  expect(basis).toContain(said);
  expect(sources.flatMap(({ rows }) => [...rows]).sort((a, b) => a - b)).toEqual([
    ...positions(24),
  ]);
});

test('the language model is never given a row without a response', async () => {
  const lines = Array.from({ length: 8 }, (_, row) =>
    JSON.stringify({
      prompt: `What is ${row} and one more?`,
      completion: row === 3 ? '' : `It comes to ${row + 1} in all.`,
    }),
  );
  const { workspace } = await open({ 'a.jsonl': lines.join('\n') }, { labelled: false });
  const context = {
    ...workspace.services,
    pool: workspace.edited.training,
    learnerKind: 'language',
  };
  const { sources } = await sstSchedule.prepare(context, { pooled: true });
  expect(context.pool.size).toBe(8);
  expect([...sources[0].rows]).toEqual([0, 1, 2, 4, 5, 6, 7]);
});
