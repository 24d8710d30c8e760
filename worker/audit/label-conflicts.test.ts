import { expect, test } from 'vitest';
import { openTask, prices, tagged } from '../tasks.fixture.ts';
import { conflictOf } from './label-conflicts.ts';

/** With copies of rows appended, each under a label of its own. */
function withCopies({ rows, labels }, copies) {
  return {
    rows: [...rows, ...copies.map(([row]) => rows[row])],
    labels: [...labels, ...copies.map(([, label]) => label)],
  };
}

async function checked(task, data) {
  const curation = await openTask(task, data);
  const { duplicates } = await curation.audit({});
  const { funnel } = await curation.select({ method: 'none', steps: [{ kind: 'duplicates' }] });
  const conflicts = Object.fromEntries(
    duplicates.map(({ rows, conflict }) => [Math.min(...rows), conflict]),
  );
  return { conflicts, step: funnel.steps[0] };
}

test('copies conflict only where their numbers lie far apart, and the middle number stays', async () => {
  const data = prices({ count: 60 });
  const [first, second] = data.labels;
  const copies = [
    [0, 1.02 * first],
    [1, 10 * second],
    [1, 1.01 * second],
  ];
  const { conflicts, step } = await checked('regression', withCopies(data, copies));
  expect(conflicts).toEqual({ 0: false, 1: true });
  expect([...step.dropped]).toEqual([1, 60, 61]);
  expect(step.explanation).toContain('The labels conflict in 1 group.');
});

test('sets conflict by any label, not only the rarest, and the commonest set stays', async () => {
  const data = tagged({ count: 60 });
  [data.labels[0], data.labels[1]] = [['rare', 'red'], ['rare']];
  const copies = [
    [0, ['red', 'rare']],
    [1, ['rare', 'red']],
    [1, ['rare', 'red']],
  ];
  const { conflicts, step } = await checked('multi-label', withCopies(data, copies));
  expect(conflicts).toEqual({ 0: false, 1: true });
  expect([...step.dropped]).toEqual([1, 60, 62]);
  expect(step.explanation).toContain('The labels conflict in 1 group.');
});

test("pictures agree if they have as many boxes of each class, whatever the boxes' order", () => {
  const sets = [
    [0, 1, 1],
    [1, -1, 0, 1],
    [0, 1],
  ];
  const conflicts = conflictOf({
    task: 'detection',
    names: ['a', 'b'],
    sets,
    ofRow: Int32Array.of(0, 1, 2),
  });
  expect([conflicts(0, 1), conflicts(0, 2)]).toEqual([false, true]);
});
