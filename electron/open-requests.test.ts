import type { App } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { standIn } from './electron.fixture.ts';
import { OpenRequests } from './open-requests.ts';

test('files dropped together before there is a window arrive as one dataset', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const app = standIn<App>();
  const requests = new OpenRequests(app);
  const paths = ['/x.npy', '/y.npy'];
  for (const path of paths) app.emit('open-file', { preventDefault() {} }, path);
  vi.runAllTimers();
  const receiver = vi.fn();
  requests.deliverTo(receiver);
  expect(receiver).toHaveBeenCalledExactlyOnceWith({ type: 'open-paths', paths });
});

test('a second launch without data still reaches the window', () => {
  const app = standIn<App>();
  const receiver = vi.fn();
  new OpenRequests(app).deliverTo(receiver);
  app.emit('second-instance', {}, [], '/', { paths: [] });
  expect(receiver).toHaveBeenCalledExactlyOnceWith(undefined);
});
