import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { folded } from '../../dataset/filter/text.ts';
import { lettersOf } from './letters.ts';

test('drops case, accents and gaps, but not what parts two digits', () => {
  expect(lettersOf('Café, 3.5  or 3 5?')).toBe('cafe3.5or3 5');
  expect(lettersOf('?!')).toBe('?!');
});

test('agrees with the rule as a regular expression', () => {
  const random = new Random(1);
  const parts = [...'aB7 0.,-+\n\té’ßあ', '\u200b', '😀', '  '];
  for (let trial = 0; trial < 3000; trial++) {
    const text = `x${Array.from({ length: 12 }, () => parts[random.below(parts.length)]).join('')}`;
    const plain = folded(text);
    const expected = plain.replace(/[\p{P}\s\p{Cf}]+/gu, (gap, at) =>
      /\d\d/.test(`${plain[at - 1]}${plain[at + gap.length]}`) ? gap.trim() || ' ' : '',
    );
    expect(lettersOf(text), JSON.stringify(text)).toBe(expected);
  }
});
