import { expect, test } from 'vitest';
import { parseLimit } from '../../../protocol/methods/limits.ts';
import { blobs, openRows } from '../../curation.fixture.ts';

const data = blobs({ count: 600, noise: 0.1 });
const curation = await openRows(data.rows, data.labels);
const everyRow = [...data.rows.keys()];
const wrong = everyRow.filter((row) => data.wrong[row]);
const pins = {
  in: wrong.slice(0, 20),
  out: everyRow.filter((row) => !data.wrong[row] && row < 99),
};
const reasonsOf = async (run) =>
  (await curation.reasons({ run, rows: everyRow })).map((reason) => reason?.text);

test.each(['auto', 'kcenter', 'facility-location', 'herding', 'influence'])(
  "%s's chart marks the real budget",
  async (method) => {
    const { diagnostics } = await curation.select({ method, budget: { count: 100 }, pins });
    const marks = diagnostics.flatMap((each) => each.marks ?? []);
    expect(marks.filter(({ label }) => /^budget$/i.test(label)).map(({ x }) => x)).toEqual([100]);
  },
);

test('Auto counts the wrong labels that pins keep, and withholds a gain that it did not measure', async () => {
  const run = { method: 'auto', budget: { count: 100 } };
  const doubted = (await reasonsOf(run)).map((text) => text?.startsWith('label looks wrong'));
  const { kept, explanation } = await curation.select({ ...run, pins });
  expect(explanation).toContain(`takes in ${kept.filter((row) => doubted[row]).length} of them`);
  expect(explanation).toContain('does not apply');
  const own = await curation.select({ method: 'auto', pins });
  expect(own.explanation).toContain(`that makes ${own.kept.length} rows`);
});

test('Auto tells a wrong label from a row beyond the budget', async () => {
  const reasons = await reasonsOf({ method: 'auto', budget: { count: 100 } });
  const named = wrong.filter(
    (row) => reasons[row] === `label looks wrong: looks like ${data.truth[row]}`,
  );
  expect(named.length).toBeGreaterThan(0.9 * wrong.length);
  expect(reasons.filter((text) => text?.startsWith('beyond the budget')).length).toBeGreaterThan(
    400,
  );
});

test('HyperCore counts the kept rows, and calls a row outside its sphere only if it is', async () => {
  const limits = [parseLimit('max', 'label=0:10')];
  const run = { method: 'hypercore', budget: { count: 300 }, pins, limits };
  const { kept, view } = await curation.select(run);
  expect(view.spheres.map((sphere) => sphere.kept)).toEqual(
    [0, 1, 2, 3].map((label) => kept.filter((row) => data.labels[row] === label).length),
  );
  const [reasons, { scores }] = [await reasonsOf(run), await curation.fit(run)];
  const dropped = everyRow.filter((row) => !kept.includes(row) && !pins.out.includes(row));
  const said = dropped.filter((row) => reasons[row].startsWith(`outside the ${data.labels[row]} `));
  expect(said.length).toBeGreaterThan(50);
  for (const row of said)
    expect(scores[0].values[row]).toBeGreaterThan(view.spheres[data.labels[row]].radius);
  expect(reasons).toContain('over the limit of at most 10 rows with label "0"');
});

test("BWS's window is as wide as the budget, and rows are harder or easier than it", async () => {
  const run = { method: 'bws', budget: { count: 120 }, parameters: { start: 40 } };
  const [plain, pinned] = [await curation.select(run), await curation.select({ ...run, pins })];
  expect([pinned.view.start, pinned.view.width]).toEqual([40, 20]);
  expect(pinned.explanation).toMatch(/^\d+ kept rows lie outside the window/);
  const [reasons, [{ values }]] = [await reasonsOf(run), (await curation.fit(run)).scores];
  const inWindow = [...plain.kept]
    .filter((row) => data.labels[row] === 0)
    .map((row) => values[row]);
  for (const row of everyRow.filter((each) => data.labels[each] === 0 && reasons[each]))
    expect(reasons[row]).toMatch(values[row] >= Math.max(...inWindow) ? /^harder/ : /^easier/);
});

test('pinned rows count towards their class, and say whom they displace', async () => {
  const own = everyRow.filter((row) => data.labels[row] === 0).slice(0, 10);
  const run = { method: 'el2n', budget: { count: 80 }, parameters: { balance: 'balanced' } };
  const pinned = { ...run, pins: { in: own, out: [] } };
  const [before, after] = [(await curation.select(run)).kept, (await curation.select(pinned)).kept];
  expect(after.filter((row) => data.labels[row] === 0)).toHaveLength(20);
  const reasons = await reasonsOf(pinned);
  expect(everyRow.filter((row) => reasons[row]?.includes('pinned in'))).toEqual(
    [...before].filter((row) => !after.includes(row)),
  );
  expect(reasons).toContainEqual(
    expect.stringMatching(/ranks 21 of \d+ in class 1 by .*EL2N.*, at 0\.\d/),
  );
});
