import { expect, test } from 'vitest';
import { bestStrategy, instructiveLead, sufficientShare } from './trials.ts';

/** Trials on 10,000 trusted rows, which together score 0.9. Unnamed strategies score 0.5. */
function trialsOf(byShare, error = 0.002) {
  const anchors = byShare.map(([share, named]) => {
    const accuracies = { mix: 0.5, instructive: 0.5, typical: 0.5, random: 0.5, ...named };
    const outcomes = Object.entries(accuracies).map(([name, accuracy]) => [
      name,
      { accuracy, error },
    ]);
    return { share, budget: share * 10_000, outcomes: Object.fromEntries(outcomes) };
  });
  return { anchors, ceiling: 0.9, baseline: 0.1, fewRows: 300 };
}

test('the nearest trials choose the strategy, also beyond the last of them', () => {
  const trials = trialsOf([
    [0.01, { typical: 0.8 }],
    [0.25, { instructive: 0.8 }],
  ]);
  expect([1, 150, 2000, 10_000].map((budget) => bestStrategy(trials, budget))).toEqual([
    'typical',
    'typical',
    'instructive',
    'instructive',
  ]);
});

test('random rows must win by more than the noise', () => {
  const choice = (random) => bestStrategy(trialsOf([[0.1, { mix: 0.8, random }]], 0.01), 1000);
  expect([choice(0.805), choice(0.82)]).toEqual(['mix', 'random']);
});

test('typical rows win where a few rows saturate the student, or with a head start', () => {
  const after = (few, typical) =>
    trialsOf([
      [0.003, { instructive: few }],
      [0.1, { instructive: 0.9, typical }],
    ]);
  const choice = (trials, budget = 1000) => bestStrategy({ ...trials, fewRows: 30 }, budget);
  expect([choice(after(0.88, 0.88)), choice(after(0.84, 0.88))]).toEqual([
    'typical',
    'instructive',
  ]);
  expect(choice(after(0.88, 0.85))).toBe('instructive');
  expect(choice({ ...after(0.84, 0.89), headStart: 0.02 })).toBe('typical');
  expect(instructiveLead(after(0.88, 0.88), 1000)).toBeCloseTo(0.02);
  expect(instructiveLead(after(0.88, 0.898), 1000)).toBeUndefined();
});

test('a size is proposed only where the trials show that it loses next to nothing', () => {
  const curve = [
    [0.25, { mix: 0.88 }],
    [0.5, { mix: 0.9 }],
  ];
  expect(sufficientShare(trialsOf(curve))).toBe(0.5);
  expect(sufficientShare(trialsOf(curve, 0.02))).toBe(1);
  // Where all rows hardly beat the largest class, an equal score shows nothing.
  expect(sufficientShare({ ...trialsOf(curve), baseline: 0.89 })).toBe(1);
});
