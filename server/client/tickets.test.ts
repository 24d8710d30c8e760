import { afterEach, expect, test, vi } from 'vitest';
import { Tickets } from './tickets.ts';

afterEach(() => vi.useRealTimers());

const [MINE, THEIRS] = ['a'.repeat(36), 'b'.repeat(36)];
const ticketIn = (address) => address.split('#ticket=')[1];

test('a ticket belongs to the first secret that comes with it', () => {
  const tickets = new Tickets();
  const ticket = ticketIn(tickets.issue(false));
  const tried = [ticket, `${ticket}.`, `other.${MINE}`, `${ticket}.${MINE}`, `${ticket}.${THEIRS}`];
  expect(tried.map((each) => tickets.admits(each))).toEqual([false, false, false, true, false]);
  expect(tickets.admits(`${ticket}.${MINE}`)).toBe(true);
});

test('an unused ticket expires, and a window that is open stays so', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const tickets = new Tickets();
  const [used, unused] = [false, true].map((each) => `${ticketIn(tickets.issue(each))}.${MINE}`);
  vi.setSystemTime(Date.now() + 9 * 60_000);
  expect(tickets.admits(used)).toBe(true);
  vi.setSystemTime(Date.now() + 2 * 60_000);
  expect([tickets.admits(used), tickets.admits(unused)]).toEqual([true, false]);
});

test('only an address that was issued for a frame may be framed', () => {
  const tickets = new Tickets();
  const [plain, key] = [tickets.issue(false), /frame=([\w-]+)/.exec(tickets.issue(true))[1]];
  const asked = [key, ticketIn(plain), '', undefined];
  expect(asked.map((each) => tickets.frames(each))).toEqual([true, false, false, false]);
  expect(plain).not.toContain('frame=');
});
