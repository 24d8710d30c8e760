import { expect, test } from 'vitest';
import { foremostRetries } from './retries.ts';

test('requests that fail together are reported once a round, and cleared when all are through', () => {
  const [told, requests] = [[], [{}, {}, {}]];
  const onRetry = foremostRetries((retry) => told.push(retry?.next));
  for (const next of [2, 3]) for (const request of requests) onRetry(request, { next });
  onRetry(requests[0], null);
  expect(told).toEqual([2, 3]);
  for (const request of [...requests, {}]) onRetry(request, null);
  expect(told).toEqual([2, 3, undefined]);
});
