import { expect, test } from 'vitest';
import { pack, unpack } from './codec.ts';

test('typed arrays come back as they went, views and NaN included', () => {
  const value = {
    name: 'x',
    view: Int32Array.of(1, -2, 3).subarray(1),
    floats: Float32Array.of(NaN, 0.5),
    doubles: [Float64Array.of(1e-300)],
  };
  expect(unpack(pack(value))).toEqual(value);
});
