import { expect, test } from 'vitest';
import { blobs, npyOf, openRows, writeFiles } from '../../curation.fixture.ts';
import { learningLogits, writeRecording } from '../../signals/recorded/recording.fixture.ts';

const { rows, labels, truth, wrong } = blobs({ noise: 0.15 });
const curation = await openRows(rows, labels);
const everyRow = [...rows.keys()];
const reasonsOf = async (run, own = curation) =>
  (await own.reasons({ run, rows: everyRow })).map((reason) => reason?.text ?? '');
const calledWrong = async (run, own = curation) => {
  const reasons = await reasonsOf(run, own);
  return everyRow.filter((row) => reasons[row].startsWith('label looks wrong'));
};
const half = { method: 'el2n', budget: { percent: 50 } };

test.each(['el2n', 'forgetting', 'aum'])(
  '%s keeps flipped labels first only in its pure form',
  async (method) => {
    const flipped = async (parameters, count) => {
      const { kept } = await curation.select({ method, budget: { count }, parameters });
      return kept.filter((row) => wrong[row]).length;
    };
    expect(await flipped({ stratify: false, skipErrors: false }, 30)).toBe(30);
    expect(await flipped({ keep: 'easiest', skipErrors: false }, 200)).toBe(0);
    expect([await flipped({}, 30), await flipped({}, 280)]).toEqual([0, 0]);
  },
);

test('it passes over the rows that Review lists, and counts those that a budget takes in', async () => {
  const listed = (await curation.audit({})).labels.issues.map(({ row }) => row);
  expect(listed.length).toBeGreaterThan(40);
  expect(await calledWrong(half)).toEqual(listed.toSorted((a, b) => a - b));
  expect((await curation.select(half)).explanation).toContain(
    `${listed.length} labels look wrong and are left out.`,
  );
  const { kept, explanation } = await curation.select({ ...half, budget: { count: 390 } });
  const taken = listed.filter((row) => kept.includes(row)).length;
  expect(explanation).toContain(`this budget takes in ${taken} of them`);
});

test('a label that the curator has kept is ranked like any other', async () => {
  const [own, [row]] = [await openRows(rows, labels), await calledWrong(half)];
  own.edit({ edit: { keep: [row] } });
  expect((await own.select(half)).kept).toContain(row);
});

test('a small budget also passes over the rows that the check predicts wrongly', async () => {
  const overlapping = blobs({ apart: 2.5 });
  const own = await openRows(overlapping.rows, overlapping.labels);
  const small = { method: 'el2n', budget: { percent: 10 } };
  const reasons = await reasonsOf(small, own);
  const passed = everyRow.filter((row) => reasons[row].startsWith('passed over'));
  expect(passed.length).toBeGreaterThan(20);
  expect((await own.select(small)).explanation).toContain(`passes over ${passed.length} `);
  const { kept, explanation } = await own.select({ ...small, budget: { percent: 70 } });
  expect(passed.filter((row) => !kept.includes(row))).toEqual([]);
  expect(explanation).not.toContain('passes over');
});

test('probabilities judge the labels, even beside a recorded run, which otherwise does', async () => {
  const logits = learningLogits(truth, 4, { labels });
  const dynamics = writeRecording({ rows: 400, epochs: 6, labels, logits });
  const recorded = { ...half, parameters: { dynamics } };
  expect((await curation.select(recorded)).signalSource).toBe('the recorded run "run" (6 epochs)');
  expect((await calledWrong(recorded)).length).toBeGreaterThan(40);

  const accused = everyRow.filter((row) => row % 21 === 0);
  const predicted = labels.map((label, row) => (accused.includes(row) ? (label + 1) % 4 : label));
  const shares = predicted.map((own) => [0, 1, 2, 3].map((each) => (each === own ? 0.97 : 0.01)));
  const [probabilities] = writeFiles({ 'p.npy': npyOf(shares) });
  const both = { ...half, parameters: { dynamics, probabilities } };
  expect(await calledWrong(both)).toEqual(accused);
  expect((await curation.select(both)).signalSource).toMatch(/"run".* and .*"p\.npy"/);
  const pure = { ...half, parameters: { ...both.parameters, skipErrors: false } };
  expect((await curation.select(pure)).warnings).toEqual([
    expect.stringContaining('probabilities were not used'),
  ]);
});

test('with too few rows it says that the check abstained', async () => {
  const few = await openRows(rows.slice(0, 20), labels.slice(0, 20));
  const { kept, explanation, warnings } = await few.select(half);
  expect([kept.length, explanation]).toEqual([10, expect.stringContaining('check abstained')]);
  expect(warnings).toEqual([expect.stringContaining('Any wrong labels rank hardest')]);
});
