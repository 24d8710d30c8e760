import { expect, test } from 'vitest';
import { countWords } from './texts.ts';

test.each([
  [' two\twords\n', 2],
  ['it’s a café — déjà vu', 6],
  ['это мой дом', 3],
  ['no\u00a0break\u2009here', 3],
  ['我的 card', 3],
])('counts the words of %j', (text, count) => {
  expect(countWords(text)).toBe(count);
});
