import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { npyOf, open } from '../../curation.fixture.ts';
import { listMethods } from '../registry.ts';
import { queue } from './next-batch.ts';

/** Few values, so that rows repeat and columns are constant; NaN makes a row unusable. */
const awkwardRow = fc.record({
  values: fc.array(fc.constantFrom(0, 0, 0, 1, 2.5), { minLength: 3, maxLength: 3 }),
  state: fc.constantFrom('open', 'open', 'open', 'a', 'a', 'b', 'c', 'unusable', 'skip', 'drop'),
});
const plain = (state) => ({ values: [0, 0, 0], state });

/** Every number anywhere inside a value. */
function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

async function holds(method, more, pick, seed) {
  const all = [...more, plain('open'), plain('open')];
  const rowsIn = (wanted) => all.flatMap(({ state }, row) => (state === wanted ? [row] : []));
  const size = 1 + (pick % rowsIn('open').length);
  const ask = async () => {
    const values = all.map((each) => (each.state === 'unusable' ? [NaN, 0, 0] : each.values));
    const curation = await open({ 'x.npy': npyOf(values) });
    const relabel = ['a', 'b', 'c'].map((label) => ({
      rows: rowsIn(label),
      label,
      origin: 'curator',
    }));
    curation.edit({ edit: { classes: ['unused'], relabel, drop: rowsIn('drop') } });
    const request = { method, budget: { count: size }, seed, skipped: rowsIn('skip') };
    return queue(curation.workspace, request, new Job());
  };
  const batch = await ask();
  expect(batch.rows).toHaveLength(size);
  expect(new Set(batch.rows).size).toBe(size);
  expect(rowsIn('open')).toEqual(expect.arrayContaining([...batch.rows]));
  const shown = numbersIn([batch.diagnostics, batch.guesses]);
  expect(shown.filter((value) => !Number.isFinite(value))).toEqual([]);
  expect(numbersIn(batch.scores).map(Math.abs)).not.toContain(Infinity);
  expect([batch.explanation, ...batch.warnings].join()).not.toMatch(/NaN|Infinity|undefined/);
  expect(await ask()).toEqual(batch);
}

test.each(listMethods('queue').map(({ id }) => id))(
  '%s offers exactly k distinct unlabelled rows, the same for a seed',
  async (method) => {
    const twoClasses = [plain('a'), plain('b')];
    const property = fc.asyncProperty(
      fc.array(awkwardRow, { maxLength: 30, size: 'max' }),
      fc.nat(),
      fc.nat(99),
      (more, pick, seed) => holds(method, more, pick, seed),
    );
    await fc.assert(property, {
      seed: 5,
      numRuns: 9,
      examples: [
        [[], 1, 0],
        [[plain('a')], 0, 0],
        [twoClasses, 1, 0],
        [[...twoClasses, ...Array(30).fill(plain('open'))], 20, 0],
      ],
    });
  },
);
