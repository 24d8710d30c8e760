import { expect, test } from 'vitest';
import { isWorthFinishing, sharedSteps } from './rules.ts';

const filter = (where) => ({ kind: 'filter', parameters: { where } });
const outliers = (more = {}) => ({ kind: 'outliers', ...more });
const rules = (steps, more = {}) => ({ dataset: 'd', edits: '', seed: 0, steps, ...more });
const asked = rules([filter('a > 1'), outliers(), filter('b > 1')]);

test('a change outdates its own step and those after it, and a pin outdates all', () => {
  expect(sharedSteps(asked, rules([...asked.steps, outliers()]))).toBe(3);
  expect(sharedSteps(asked, rules(asked.steps.with(1, outliers({ off: true }))))).toBe(1);
  expect(sharedSteps(asked, rules(asked.steps.slice(0, 2)))).toBe(2);
  expect(sharedSteps(asked, rules(asked.steps, { pins: { in: [3], out: [] } }))).toBe(0);
});

test('a step goes on scoring when only its threshold moves, and later steps do not', () => {
  const moved = rules(asked.steps.with(1, outliers({ parameters: { threshold: 0.7 } })));
  expect([0, 1, 2].map((at) => isWorthFinishing(asked, at, moved))).toEqual([true, true, false]);
  const retyped = rules(asked.steps.with(0, filter('a > 2')));
  expect([0, 1].map((at) => isWorthFinishing(asked, at, retyped))).toEqual([false, false]);
  expect(isWorthFinishing(asked, 0, rules(asked.steps, { edits: 'other' }))).toBe(false);
});
