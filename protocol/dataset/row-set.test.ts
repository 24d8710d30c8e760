import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packRows, unpackRows } from './row-set.ts';

test('any rows come back in order, also from a dataset that has since grown', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(4999)), fc.nat(20), (rows, more) => {
      expect([...unpackRows(packRows(rows, 5000), 5000 + more)]).toEqual(
        rows.toSorted((a, b) => a - b),
      );
    }),
  );
});

test('the text is what the format says', () => {
  expect([...inflateSync(Buffer.from(packRows([0, 3, 9], 10), 'base64'))]).toEqual([0b1001, 0b10]);
});
