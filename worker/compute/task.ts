import type { Device } from './device.ts';
import type { Job } from './job.ts';

export interface TaskContext {
  device: Device;
  job: Job;
}

/**
 * Work that can run on any thread. Input and output are structured-cloned, so large arrays belong
 * in shared memory. A long task calls `job.progress`, which is also where it is cancelled.
 */
export interface Task<Input, Output> {
  /** The URL of the module that defines it, which a thread imports to find it. */
  module: string;
  name: string;
  run(input: Input, context: TaskContext): Output | Promise<Output>;
}

const defined = new Map<string, Task<never, unknown>>();

/** Call at the top level of a module, with `import.meta.url`. */
export function defineTask<Input, Output>(
  module: string,
  name: string,
  run: Task<Input, Output>['run'],
): Task<Input, Output> {
  const task = { module, name, run };
  defined.set(`${module}#${name}`, task);
  return task;
}

export async function findTask(module: string, name: string): Promise<Task<unknown, unknown>> {
  const key = `${module}#${name}`;
  if (!defined.has(key)) await import(module);
  const task = defined.get(key);
  if (!task) throw new Error(`No task ${key}.`);
  return task;
}
