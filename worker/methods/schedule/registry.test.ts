import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';
import { listMethods } from '../registry.ts';
import { makeSchedule } from './make-schedule.ts';
import { listsOf, openBlobs, scheduleOf } from './schedule.fixture.ts';

const variants = [
  ...listMethods('schedule')
    .filter(({ needs }) => !needs.includes('text'))
    .map(({ id }) => [id, {}]),
  ['rs2', { sampling: 'stratified' }],
  ['srs', { adaptive: true }],
  ['srs', { adaptive: true, stableRank: 'measured' }],
  ['selective-backprop', { rule: 'matching' }],
  ['selective-backprop', { saving: 'rows' }],
];

/** Few values, so that rows repeat and columns are constant; NaN makes a row unusable. */
const awkwardRow = fc.record({
  values: fc.array(fc.constantFrom(0, 0, 0, 1, 2.5), { minLength: 3, maxLength: 3 }),
  label: fc.constantFrom('a', 'a', 'b', 'c', 'd'),
  usable: fc.constantFrom(true, true, true, false),
});
const twoRows = ['a', 'b'].map((label) => ({ values: [0, 0, 0], label, usable: true }));

test.each(variants)(
  '%s %j spends its steps on usable rows, alike for a seed',
  async (method, parameters) => {
    const holds = async (more, pick, batchSize, seed) => {
      const all = [...more, ...twoRows];
      const usable = all.flatMap((each, row) => (each.usable ? [row] : []));
      const count = 1 + (pick % usable.length);
      const curation = await openRows(
        all.map((each) => (each.usable ? each.values : [NaN, 0, 0])),
        all.map(({ label }) => label),
      );
      const request = { budget: { count }, epochs: 3, batchSize, parameters, seed };
      const schedule = await scheduleOf(curation, method, request);

      const visits = all.map((each) => (each.usable ? 0 : NaN));
      let steps = 0;
      for (const { firstStep, rows, weights } of schedule.rounds) {
        expect(firstStep).toBe(steps);
        expect(new Set(rows).size).toBe(rows.length);
        expect(usable).toEqual(expect.arrayContaining([...rows]));
        if (weights)
          expect(weights.filter((weight) => weight > 0 && weight < Infinity)).toHaveLength(
            rows.length,
          );
        for (const row of rows) visits[row]++;
        steps += Math.ceil(rows.length / batchSize);
      }
      expect(steps).toBe(3 * Math.ceil((parameters.saving ? usable.length : count) / batchSize));
      expect(schedule.learningRates).toHaveLength(steps);
      expect([...schedule.visits]).toEqual(visits);
      expect(schedule.diagnostics.length).toBeGreaterThan(0);
      // JSON writes a number that is not finite as null.
      expect(JSON.stringify(schedule.diagnostics)).not.toContain('null');

      // A new state of the edits forgets the schedule.
      curation.edit('undo');
      const again = await scheduleOf(curation, method, request);
      expect(again).not.toBe(schedule);
      expect(again).toEqual(schedule);
    };
    await fc.assert(
      fc.asyncProperty(
        fc.array(awkwardRow, { maxLength: 30, size: 'max' }),
        fc.nat(),
        fc.constantFrom(1, 5, 128),
        fc.nat(99),
        holds,
      ),
      {
        seed: 1,
        numRuns: 6,
        examples: [
          [[], 0, 128, 0],
          [[], 1, 1, 0],
          [Array(30).fill(twoRows[0]), 20, 5, 0],
        ],
      },
    );
  },
);

test('only RS2 serves a dataset with neither classes nor text', async () => {
  const curation = await open({ 'x.npy': npyOf(blobs({ count: 20 }).rows) });
  expect(listsOf(await scheduleOf(curation, 'rs2')).flat()).toHaveLength(20);
  await expect(scheduleOf(curation, 'srs')).rejects.toThrow('x.npy: SRS cannot run');
  await expect(scheduleOf(curation, 'mcl')).rejects.toThrow('It needs labels');
});

test('a schedule is remembered, checked and can be cancelled', async () => {
  const curation = await openBlobs();
  expect(await scheduleOf(curation, 'srs')).toBe(await scheduleOf(curation, 'srs', { seed: 0 }));
  expect(listsOf(await scheduleOf(curation, 'srs', { seed: 1 }))).not.toEqual(
    listsOf(await scheduleOf(curation, 'srs')),
  );
  await expect(scheduleOf(curation, 'rs2', { epochs: 0 })).rejects.toThrow('number of epochs');
  await expect(scheduleOf(curation, 'rs2', { budget: { count: 201 } })).rejects.toThrow('only 200');
  for (const method of ['rs2', 'srs']) {
    const job = new Job((_stage, fraction) => fraction > 0.2 && job.cancel());
    const made = makeSchedule(curation.workspace, { method, budget: { count: 5 } }, job);
    await expect(made).rejects.toBeInstanceOf(Cancelled);
  }
});
