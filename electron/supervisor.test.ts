import { expect, test, vi } from 'vitest';
import { endsWithStdin, engineRunning, isRunning, listens, pidIn } from './engine.fixture.ts';
import { Supervisor, type Display } from './supervisor.ts';

const healthy = engineRunning(listens + endsWithStdin);

function fakeDisplay() {
  return {
    show: vi.fn<Display['show']>(() => new Promise(() => undefined)),
    offerRestart: vi.fn<Display['offerRestart']>(async () => false),
    offerEmptyStart: vi.fn<Display['offerEmptyStart']>(async () => false),
  };
}

async function shownEngine(display: ReturnType<typeof fakeDisplay>, run: number): Promise<number> {
  await expect.poll(() => display.show.mock.calls[run], { timeout: 30_000 }).toBeDefined();
  return pidIn(display.show.mock.calls[run][0]);
}

test('a failed start shows its cause, and Quit gives up', async () => {
  const display = fakeDisplay();
  const failing = engineRunning(`console.error('x.csv: no such file'); process.exitCode = 1;`);
  expect(await new Supervisor(failing, display).run([])).toBe('gave-up');
  expect(display.offerRestart.mock.calls).toEqual([[expect.stringContaining('x.csv: no such')]]);
  expect(display.show).not.toHaveBeenCalled();
});

test('a crashed page takes its engine down with it', async () => {
  const display = fakeDisplay();
  display.show.mockResolvedValue('The page crashed.');
  await new Supervisor(healthy, display).run([]);
  expect(display.offerRestart).toHaveBeenCalledWith('The page crashed.');
  expect(isRunning(await shownEngine(display, 0))).toBe(false);
});

test('a stop while the engine is starting shows nothing', async () => {
  const display = fakeDisplay();
  const supervisor = new Supervisor(healthy, display);
  const outcome = supervisor.run([]);
  await supervisor.stop();
  expect(await outcome).toBe('stopped');
  expect(display.show).not.toHaveBeenCalled();
  expect(display.offerRestart).not.toHaveBeenCalled();
});

test('a page that fails while the app quits does not cut the engine short', async () => {
  const display = fakeDisplay();
  let fail = (cause: string): void => expect.fail(cause);
  display.show.mockReturnValue(new Promise((resolve) => (fail = resolve)));
  const supervisor = new Supervisor(healthy, display);
  const outcome = supervisor.run([]);
  const pid = await shownEngine(display, 0);
  void supervisor.stop(60_000);
  fail('The window has gone.');
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(isRunning(pid)).toBe(true);
  await supervisor.stop();
  expect(await outcome).toBe('stopped');
  expect(display.offerRestart).not.toHaveBeenCalled();
});
