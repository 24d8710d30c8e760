import fc from 'fast-check';
import { expect, test } from 'vitest';
import { servesAnyTask } from '../../protocol/methods/method.ts';
import { Job } from '../compute/job.ts';
import { openTask, prices } from '../tasks.fixture.ts';
import { awkwardTasks, plain } from './awkward-tasks.fixture.ts';
import { offeredMethods } from './needs.ts';
import { queue } from './queue/next-batch.ts';
import { listMethods } from './registry.ts';
import { scheduleOf } from './schedule/schedule.fixture.ts';
import { Selector } from './selector.ts';

const sentencesOf = ({ explanation, warnings }) => [explanation ?? '', ...warnings].join(' ');

/** For each kind of method: what the window offers, how to run one, and the rows that it may give. */
const kinds = {
  subset: {
    offered: ({ summary }) => summary.methods,
    run: (curation, method, count, seed) => curation.select({ method, budget: { count }, seed }),
    rowsOf: ({ kept }) => kept,
    mayGive: ({ needs, prefersLabels }, label) =>
      label !== null || !(needs.includes('labels') || prefersLabels),
  },
  queue: {
    offered: ({ summary }) => summary.labelling.queues,
    run: ({ workspace }, method, count, seed) =>
      queue(workspace, { method, budget: { count }, seed }, new Job()),
    rowsOf: ({ rows }) => rows,
    mayGive: (_, label) => label === null,
  },
  schedule: {
    offered: ({ workspace: { edited, services } }) =>
      offeredMethods('schedule', edited.whole, services),
    run: (curation, method, count, seed) =>
      scheduleOf(curation, method, { budget: { count }, epochs: 2, seed }),
    rowsOf: ({ rounds }) => rounds[0].rows,
    mayGive: ({ followsTraining }, label) => label !== null || !followsTraining,
  },
};

async function holds(task, more, pick, seed) {
  const all = [...awkwardTasks[task].two, ...more, plain(null)];
  const curation = await awkwardTasks[task].open(all);
  // The fixed examples, whose seed is 0, are not run twice.
  const again = seed > 0 && (await awkwardTasks[task].open(all));
  expect(curation.summary.task).toBe(task);
  for (const { offered, run, rowsOf, mayGive } of Object.values(kinds)) {
    for (const method of offered(curation)) {
      const { id, unavailable, needs } = method;
      const open = all.flatMap(({ label }, row) => (mayGive(method, label) ? [row] : []));
      const count = 1 + (pick % open.length);
      expect(unavailable === null, id).toBe(servesAnyTask(method) && !needs.includes('text'));
      if (unavailable) {
        await expect(run(curation, id, count, seed), id).rejects.toThrow(unavailable);
        continue;
      }
      const result = await run(curation, id, count, seed);
      const rows = [...rowsOf(result)];
      expect([rows.length, new Set(rows).size], id).toEqual([count, count]);
      expect(open, id).toEqual(expect.arrayContaining(rows));
      if (again) expect([...rowsOf(await run(again, id, count, seed))], id).toEqual(rows);
      expect(sentencesOf(result), id).not.toMatch(/NaN|Infinity|undefined/);
      // JSON writes a number that is not finite as null.
      expect(JSON.stringify([result.diagnostics, result.view ?? 0]), id).not.toContain('null');
    }
  }
}

test.each(Object.keys(awkwardTasks))(
  'under %s, every method gives exactly k distinct rows, the same for a seed, or says why not',
  async (task) => {
    const { rows, two } = awkwardTasks[task];
    await fc.assert(
      fc.asyncProperty(rows, fc.nat(), fc.integer({ min: 1, max: 99 }), (...given) =>
        holds(task, ...given),
      ),
      {
        seed: 3,
        numRuns: 3,
        examples: [
          [[], 1, 0],
          [Array(44).fill(two[0]), 20, 0],
        ],
      },
    );
  },
);

test('these are the methods that need one class for each row', () => {
  const refused = listMethods('all').filter((method) => !servesAnyTask(method));
  expect([...new Set(refused.map(({ id }) => id))].sort().join(' ')).toBe(
    'acs aum badge bald cluster-margin cops corenet dash eer entropy forgetting influence margin mcl pds sst',
  );
});

test('no method speaks of classes or accuracy for a number', async () => {
  const { summary, workspace } = await openTask('regression', prices({ count: 120, noise: 0.1 }));
  const selector = new Selector(workspace.edited, workspace.services);
  const offered = summary.methods.filter(({ unavailable }) => unavailable === null);
  expect(offered.length).toBeGreaterThan(10);
  for (const { id, summary: purpose, caution, parameters } of offered) {
    const { fitted, subset } = await selector.select(
      { method: id, budget: { count: 30 } },
      new Job(),
    );
    const said = [
      [purpose, caution, Object.values(parameters).map(({ title, help }) => [title, help])],
      [fitted.scores?.map(({ name, help }) => [name, help]), fitted.diagnostics, fitted.warnings],
      [subset.explanation, subset.diagnostics, subset.warnings, subset.view],
      Array.from({ length: 120 }, (_, row) =>
        subset.rows.includes(row) ? '' : subset.reasonOf(row),
      ),
    ];
    expect(JSON.stringify(said), id).not.toMatch(/\bclass(es)?\b|accuracy/i);
  }
});
