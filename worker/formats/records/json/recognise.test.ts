import { expect, test } from 'vitest';
import { looksLikeJson } from './recognise.ts';

test.each([
  ['{"a":1}\n{"a":2}\n', true],
  ['{"a":1 oops}\n', true],
  ['[1,2]\r\n[3,', true],
  ['  [\n  {"a": "cut sh', true],
  ['[1,2]\ta\n[3,4]\tb\n', false],
  ['{"k":1},a\n{"k":2},b\n', false],
  ['[1. 2. 3.]\n[4. 5. 6.]\n', false],
  ['[CLS]\n[SEP]\n', false],
  ['[1]\ncat\n', false],
])('%j: %s', (head, json) => {
  expect(looksLikeJson(Buffer.from(head))).toBe(json);
});
