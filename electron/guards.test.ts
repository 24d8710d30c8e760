import type { HandlerDetails } from 'electron';
import { describe, expect, test, vi } from 'vitest';
import { fakeContents } from './electron.fixture.ts';
import { guardNavigation, guardPermissions } from './guards.ts';

const origin = 'http://127.0.0.1:4000';

function prevents(name: string, url: string, trusted: string | undefined): boolean {
  const contents = fakeContents();
  guardNavigation(contents, { origin: trusted });
  const preventDefault = vi.fn();
  contents.emit(name, { url, preventDefault });
  return preventDefault.mock.calls.length > 0;
}

describe.each(['will-navigate', 'will-frame-navigate', 'will-redirect'])('%s', (name) => {
  test('stays on our server', () => {
    expect(prevents(name, `${origin}/#token=x`, origin)).toBe(false);
    for (const url of [`${origin}1/`, 'file:///rows.csv', 'about:blank', 'no url']) {
      expect(prevents(name, url, origin), url).toBe(true);
    }
  });

  test('goes nowhere while no engine runs', () => {
    expect(prevents(name, origin, undefined)).toBe(true);
    expect(prevents(name, 'no url', undefined)).toBe(true);
  });
});

test('no webview and no new window', () => {
  expect(prevents('will-attach-webview', origin, origin)).toBe(true);
  const contents = fakeContents();
  guardNavigation(contents, { origin });
  const [[open]] = vi.mocked(contents.setWindowOpenHandler).mock.calls;
  expect(open({ url: origin } as HandlerDetails)).toEqual({ action: 'deny' });
});

test.each([
  ['clipboard-sanitized-write', `${origin}/`, true],
  ['clipboard-sanitized-write', `${origin}1/`, false],
  ['clipboard-read', `${origin}/`, false],
  ['media', `${origin}/`, false],
] as const)('%s from %s is granted: %s', (permission, url, granted) => {
  const contents = fakeContents();
  guardPermissions(contents.session, { origin });
  const [[request]] = vi.mocked(contents.session.setPermissionRequestHandler).mock.calls;
  const [[check]] = vi.mocked(contents.session.setPermissionCheckHandler).mock.calls;
  const answer = vi.fn();
  request?.(contents, permission, answer, { requestingUrl: url, isMainFrame: true });
  expect(answer).toHaveBeenCalledExactlyOnceWith(granted);
  expect(check?.(contents, permission, url, { isMainFrame: true })).toBe(granted);
});
