import { expect, it } from 'vitest';
import { read, valuesOf } from './files.fixture.ts';
import { encodeNpy } from './npy-write.ts';

it('writes the bytes that NumPy writes', () => {
  const header = "{'descr': '<i8', 'fortran_order': False, 'shape': (1,), }".padEnd(117);
  expect(Buffer.from(encodeNpy(BigInt64Array.of(7n), [1])).toString('latin1')).toBe(
    `\x93NUMPY\x01\0\x76\0${header}\n\x07\0\0\0\0\0\0\0`,
  );
});

it('writes only the part of a buffer that a view covers', async () => {
  const view = Float32Array.of(9, 1, 2, 3, 4, 9).subarray(1, 5);
  const table = await read('xy.npy', encodeNpy(view, [2, 2]));
  expect(table.rowCount).toBe(2);
  expect(valuesOf(table)).toEqual({ xy: [1, 2, 3, 4] });
});

it('refuses a shape that the values do not fill', () => {
  expect(() => encodeNpy(new Uint8Array(3), [2, 2])).toThrow(RangeError);
});
