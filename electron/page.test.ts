import { expect, test, vi } from 'vitest';
import { fakeContents } from './electron.fixture.ts';
import { Page } from './page.ts';

const url = 'http://127.0.0.1:4000/#token=secret';

function loadedPage() {
  const contents = fakeContents();
  const page = new Page(contents, vi.fn());
  const failed = page.show(url);
  contents.emit('did-finish-load');
  return { contents, page, failed };
}

test('a command waits through a reload, but not through a change of fragment', () => {
  const { contents, page } = loadedPage();
  contents.emit('did-start-navigation', { url, isMainFrame: true, isSameDocument: true });
  page.send({ type: 'open' });
  contents.emit('did-start-navigation', { url, isMainFrame: true, isSameDocument: false });
  page.send({ type: 'export' });
  expect(contents.send).toHaveBeenCalledExactlyOnceWith('winnow:command', { type: 'open' });
  contents.emit('did-finish-load');
  expect(contents.send).toHaveBeenLastCalledWith('winnow:command', { type: 'export' });
});

test('between engines no origin is trusted, and commands wait for the next page', async () => {
  const { contents, page } = loadedPage();
  expect(page.origin).toBe('http://127.0.0.1:4000');
  await page.clear();
  page.send({ type: 'open-sample' });
  contents.emit('did-finish-load');
  expect(page.origin).toBeUndefined();
  expect(contents.send).not.toHaveBeenCalled();
  void page.show(url);
  contents.emit('did-finish-load');
  expect(contents.send).toHaveBeenCalledOnce();
});

test('a failed load is reported without the token', async () => {
  const contents = fakeContents();
  const error = Object.assign(new Error(`loading '${url}'`), { code: 'ERR_CONNECTION_REFUSED' });
  vi.mocked(contents.loadURL).mockRejectedValue(error);
  expect(await new Page(contents, vi.fn()).show(url)).toBe(
    'The page could not be loaded (ERR_CONNECTION_REFUSED).',
  );
});

test('a crash is reported with its reason', async () => {
  const { contents, failed } = loadedPage();
  contents.emit('render-process-gone', {}, { reason: 'oom' });
  expect(await failed).toContain('(oom)');
});
