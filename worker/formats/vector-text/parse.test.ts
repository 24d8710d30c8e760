import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CUT_SHORT, MALFORMED, parseVector } from './parse.ts';

test.each([
  '[1, -0.5, 0.002]',
  '(1., -.5, 2E-3,)',
  '[ 1.e+00 -5.e-01\n  2.e-03]',
  'array([ 1.   , -0.5  ,\n        0.002], dtype=float32)',
  "tensor([[ 1.0000, -0.5000,  0.0020]], device='cuda:0', grad_fn=<DivBackward0>)",
  'tf.Tensor([1 -0.5 0.002], shape=(3,), dtype=float32)',
  '[np.float32(1.0), np.float64(-0.5), tensor(0.002)]',
  '{1,-0.5,0.002}',
])('reads %s', (text) => {
  expect(parseVector(text)).toEqual({ values: [1, -0.5, 0.002], shape: [3] });
});

test('reads gaps, nesting and bare runs', () => {
  expect(parseVector('[nan, None, NULL, -inf]')).toMatchObject({
    values: [NaN, NaN, NaN, -Infinity],
  });
  expect(parseVector('[[1 2 3]\n [4 5 6]]')).toEqual({ values: [1, 2, 3, 4, 5, 6], shape: [2, 3] });
  for (const text of ['-1 2 3 4 5 6 7 8', '-1,2,3,4,5,6,7,8', "'-1, 2, 3, 4, 5, 6, 7, 8"]) {
    expect(parseVector(text)).toEqual({ values: [-1, 2, 3, 4, 5, 6, 7, 8], shape: [8] });
  }
});

test.each([
  ...['', '5', 'null', '1 2 3 4 5 6 7', '1,5 2,5 3,5 4,5', '(0, 5]', '[1, 2', '[1,,2]', '[1-2]'],
  ...['[1.2.3]', '[1e]', '[1, 2] x', '["1"]', '[[1, 2], [3]]', '[...]', '{"a": 1}', 'array([1, 2]'],
])('refuses %j', (text) => {
  expect(parseVector(text)).toBe(MALFORMED);
});

test('recognises a print-out that was cut short, and survives deep nesting', () => {
  expect(parseVector('[0.1 0.2 0.3 ... 0.7 0.8 0.9]')).toBe(CUT_SHORT);
  expect(parseVector('array([1., 2., ..., 9.], shape=(1536,))')).toBe(CUT_SHORT);
  expect(parseVector('['.repeat(100_000))).toBe(MALFORMED);
});

const floats = fc.array(fc.float({ noNaN: true }), { minLength: 8, maxLength: 20 });
const printed = fc
  .tuple(
    floats,
    fc.constantFrom(String, (value: number) => value.toExponential(18)),
    fc.constantFrom(',', ', ', ' ', '\n  '),
    fc.constantFrom(['[', ']'], ['{', '}'], ['array([', '], dtype=float32)']),
  )
  .map(([values, spell, gap, [open, close]]) => ({
    values,
    text: open + values.map((value) => spell(value)).join(gap) + close,
  }));

test('any float32 comes back from any print-out', () => {
  const property = fc.property(printed, ({ values, text }) => {
    const vector = parseVector(text);
    const read = typeof vector === 'string' ? [] : vector.values;
    expect(read.map((value) => Math.fround(value) + 0)).toEqual(values.map((value) => value + 0));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a truncated cell is refused, and a mutated one is refused or fills its shape', () => {
  const property = fc.property(
    printed,
    fc.nat(),
    fc.string({ maxLength: 2 }),
    ({ text }, n, junk) => {
      const at = n % text.length;
      expect(parseVector(text.slice(0, at))).toBe(MALFORMED);
      const vector = parseVector(text.slice(0, at) + junk + text.slice(at + 1));
      if (typeof vector === 'string') return;
      expect(vector.values).toHaveLength(vector.shape.reduce((a, b) => a * b));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
