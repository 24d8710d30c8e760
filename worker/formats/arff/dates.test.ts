import { expect, it } from 'vitest';
import { isoTimes } from './dates.ts';

it.each([
  ["yyyy-MM-dd'T'HH:mm:ss", '2001-04-03T12:12:12', '2001-04-03T12:12:12'],
  ['dd/MM/yyyy', '3/4/2001', '2001-04-03'],
  ['yyyyMMdd', '20010403', '2001-04-03'],
  ['d MMM yyyy h:mm a', '3 Apr 2001 12:05 AM', '2001-04-03T00:05:00'],
  ['yyyy-MM-dd HH:mm:ss.SSSZ', '2001-04-03 13:00:00.250+0430', '2001-04-03T13:00:00.250+04:30'],
  ['yyyy-MM-dd', '2001-02-30', undefined],
  ['yy-MM-dd', '01-04-03', undefined],
])('reads %s', (pattern, text, iso) => {
  expect(isoTimes([null, text], pattern)).toEqual(iso && [null, iso]);
});
