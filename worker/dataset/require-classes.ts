import { InputError } from '../../protocol/errors.ts';
import { needsOneClass } from '../../protocol/methods/task-words.ts';
import type { Dataset } from './dataset.ts';

/** Refuses labels that are numbers, sets or boxes. `what` is the subject of the message. */
export function requireClasses({ task, sources }: Dataset, what: string): void {
  if (task === 'classification' || task === 'none') return;
  throw new InputError(`${sources.name}: ${what} ${needsOneClass(task)}`);
}
