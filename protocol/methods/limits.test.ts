import { expect, test } from 'vitest';
import { describeLimit, formatLimit, parseLimit } from './limits.ts';

test.each([
  ['min', 'region:50', 'at least 50 rows of each region'],
  ['min', 'region=north:1', 'at least 1 row with region "north"'],
  ['max', 'source=web:20%', 'at most 20% of the kept rows with source "web"'],
  ['max', 'source:12.5%', 'at most 12.5% of the kept rows from each source'],
  ['max', 'url=https://a.org/?q=1:3', 'at most 3 rows with url "https://a.org/?q=1"'],
  ['min', 'dc:language:5', 'at least 5 rows of each dc:language'],
  ['max', 'licence=:10', 'at most 10 rows with no licence'],
  ['balance', 'region', 'an equal share for each region'],
] as const)('--%s %s is read, described and written back', (kind, text, clause) => {
  const limit = parseLimit(kind, text);
  expect([describeLimit(limit), formatLimit(limit)]).toEqual([clause, text]);
});

test('spaces and thousands are read as people type them', () => {
  expect(parseLimit('min', ' region = north : 1,500 ')).toEqual({
    kind: 'min',
    column: 'region',
    value: 'north',
    size: { count: 1500 },
  });
});

test.each(['region', 'region:', ':5', '=north:5', 'region:0', 'region:-1', 'region:101%'])(
  '%s is refused with an example',
  (text) => expect(() => parseLimit('min', text)).toThrow(/is not a minimum.*region=north:10%/),
);
