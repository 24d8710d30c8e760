/**
 * Keeps one run of `work` in flight. Calls made meanwhile fold into a single further run, so
 * `work` should read the newest state itself, and handle its own errors.
 */
export function oneAtATime(work: () => Promise<void>): () => void {
  let running = false;
  let again = false;
  const start = (): void => {
    again = running;
    if (running) return;
    running = true;
    void work().finally(() => {
      running = false;
      if (again) start();
    });
  };
  return start;
}

/** Remembers the last result, for as long as the arguments stay the very same values. */
export function rememberLast<Arguments extends unknown[], Result>(
  compute: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  let last: { values: Arguments; result: Result } | undefined;
  return (...values) => {
    if (
      last?.values.length !== values.length ||
      last.values.some((value, at) => value !== values[at])
    ) {
      last = { values, result: compute(...values) };
    }
    return last.result;
  };
}
