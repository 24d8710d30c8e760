import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LZ4_STORED, lz4Frame, zstdRun } from './compression.fixture.ts';
import { decompress } from './decompress.ts';

// After "abcd": one literal, six bytes from five back, which is in the block before, and a literal.
const linked = lz4Frame([Buffer.from('abcd'), LZ4_STORED], [Buffer.from('\x12e\x05\0\x10!')]);

test('an LZ4 block may refer back into the one before', () => {
  expect(decompress('LZ4_FRAME', linked, 12).toString()).toBe('abcdeabcdea!');
});

test('the result is aligned for typed arrays', () => {
  const bytes = decompress('ZSTD', zstdRun(7, 16), 16);
  expect([bytes, bytes.byteOffset % 8]).toEqual([Buffer.alloc(16, 7), 0]);
});

test.each([
  ['LZ4_FRAME', linked, 13],
  ['LZ4_FRAME', linked, 2 ** 40],
  ['ZSTD', zstdRun(7, 200), 16],
  ['SNAPPY', Buffer.from('\x01\0a'), 2],
])('a %s block of another size than stated is refused', (codec, packed, size) => {
  expect(() => decompress(codec, packed, size)).toThrow('not of the size');
});

test('any LZ4 block gives the stated size or an error', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), fc.nat({ max: 60 }), (block, size) => {
      let result;
      try {
        result = decompress('LZ4_FRAME', lz4Frame([block]), size).length;
      } catch (error) {
        result = /LZ4/.test(error.message) ? size : error;
      }
      expect(result).toBe(size);
    }),
    { numRuns: 2000 },
  );
});
