import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchesOf, windowsOf } from './batches.ts';

test('each target is scored once, in order, after half a context or all that there is', () => {
  const masks = fc.array(fc.constantFrom(0, 1), { maxLength: 80, size: 'max' });
  fc.assert(
    fc.property(masks, fc.integer({ min: 2, max: 30 }), (mask, context) => {
      const target = Uint8Array.from([0, ...mask]);
      const ids = Int32Array.from(target.keys());
      const windows = windowsOf({ ids, target }, context);
      const scored = windows.flatMap((window) =>
        [...window.ids].flatMap((id, at) => (window.target[at] ? [{ id, before: at }] : [])),
      );
      expect(scored.map(({ id }) => id)).toEqual([...ids].filter((id) => target[id]));
      for (const { id, before } of scored)
        expect(before).toBeGreaterThanOrEqual(Math.min(id, context / 2));
      for (const window of windows) expect(window.ids.length).toBeLessThanOrEqual(context);
    }),
  );
});

test('a batch holds rows of about one length, and a long row goes alone', () => {
  expect(batchesOf([10, 700, 100, 9, 95, 50, 98], 200)).toEqual([[1], [2, 6], [4], [5], [0, 3]]);
});
