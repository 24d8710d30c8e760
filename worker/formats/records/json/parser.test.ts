import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonOf } from '../value.ts';
import { parseJson } from './parser.ts';

test('agrees with JSON.parse on any JSON, compact or indented', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.nat({ max: 2 }), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      expect(jsonOf(parseJson(text))).toBe(JSON.stringify(value));
    }),
    { numRuns: 500 },
  );
});

test('keeps long integers, Python constants and the order of keys', () => {
  const text = '{"10": [9007199254740993, 9007199254740991, 1e21], "2": [NaN, -Infinity]}';
  expect([...parseJson(text)]).toEqual([
    ['10', [9007199254740993n, 9007199254740991, 1e21]],
    ['2', [NaN, -Infinity]],
  ]);
});

test.each(['[1 2]', '[01]', '[1.]', '{"a" 1}', '{a: 1}', '"\\x"', '[,]', 'nul', '[1', '/ 1'])(
  'refuses %s',
  (text) => expect(parseJson(text)).toBeUndefined(),
);
