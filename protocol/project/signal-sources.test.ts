import { expect, test } from 'vitest';
import { sourcesIn, withRecording } from './signal-sources.ts';

test("an earlier project's file of token signals is found among its parameters", () => {
  const select = { parameters: { auto: {}, sst: { signals: '/scores.jsonl' } } };
  expect(sourcesIn({ select })).toEqual({ signals: '/scores.jsonl', recordings: [] });
  expect(sourcesIn({ select, sources: { recordings: [] } }).signals).toBeUndefined();
});

test('a run replaces only itself, or an earlier copy of its folder', () => {
  const recordings = [
    { path: '/a/run' },
    { path: '/upload/run', isCopy: true },
    { path: '/b/run', isOutdated: true },
  ];
  expect(withRecording({ recordings }, { path: '/b/run' })).toEqual({
    dynamics: '/b/run',
    recordings: [{ path: '/a/run' }, { path: '/b/run' }],
  });
});
