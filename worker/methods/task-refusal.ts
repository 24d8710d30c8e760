import { needsOneClass } from '../../protocol/methods/task-words.ts';
import { InputError } from '../../protocol/errors.ts';
import { servesAnyTask, type MethodInfo } from '../../protocol/methods/method.ts';
import type { Dataset } from '../dataset/dataset.ts';
import type { Pool } from '../features/pool.ts';

/** Why the method cannot serve the pool's task, whatever its rows; null when it can. */
export function taskRefusal(method: MethodInfo, { target: { values } }: Pool): string | null {
  return values && !servesAnyTask(method) ? `It ${needsOneClass(values.task)}` : null;
}

export function requireTask(method: MethodInfo, pool: Pool, { sources }: Dataset): void {
  const reason = taskRefusal(method, pool);
  if (reason) throw new InputError(`${sources.name}: ${method.title} cannot run. ${reason}`);
}
