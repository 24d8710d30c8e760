import { expect, it } from 'vitest';
import { choicesByDigit, choicesByName, completions } from './class-choices.ts';

it.each([
  [['not spam'], 'spam'],
  [['10'], '1'],
  [['a b'], 'b a'],
])('beside %j, Enter makes the new class "%s", and the other comes next', (names, typed) => {
  expect(choicesByName(names, [], typed)).toEqual([{ name: typed }, { name: names[0], label: 0 }]);
});

it('takes a class by its whole name, in the same case where two differ only in that', () => {
  const first = (typed) => choicesByName(['not spam', 'Spam', 'A', 'a'], [0], typed)[0].label;
  expect([' spam ', 'NOT  spam', 'A', 'a'].map(first)).toEqual([1, 0, 2, 3]);
});

it('finds a whole name behind many that contain it', () => {
  const names = Array.from({ length: 30 }, (_, at) => String(30 - at));
  expect(choicesByName(names, [], '1')[0]).toEqual({ name: '1', label: 29 });
});

it('gives a class that is named by a digit that digit', () => {
  const digits = (names) => choicesByDigit(names, []).map(({ digit }) => digit);
  expect(digits(['cat', 'dog'])).toEqual(['1', '2']);
  expect(digits(['0', '1', '2'])).toEqual(['0', '1', '2']);
  expect(digits(['10', '1'])).toEqual(['2', '1']);
});

it('puts the likely classes first only where the digits do not reach all', () => {
  expect(choicesByDigit([...'abc'], [2])[0].name).toBe('a');
  expect(choicesByDigit([...'abcdefghijk'], [10])[0]).toEqual({ name: 'k', label: 10, digit: '1' });
});

it('completes a label before it offers a new one', () => {
  const offered = (typed, most) =>
    completions(['grief', 'gratitude', 'gr8', 'joy'], [1], typed, most).map(({ name }) => name);
  expect(offered('gr')).toEqual(['gratitude', 'grief', 'gr8', 'gr']);
  expect(offered('gr', 2)).toEqual(['gratitude', 'gr']);
  expect(offered('JOY')).toEqual(['joy']);
});
