import { UsageError } from '../../protocol/errors.ts';
import { quoted } from '../../protocol/words.ts';

/** Looks a method up in a registry. `noun` is what the registry's members are called. */
export function withId<Method extends { id: string }>(
  registry: Method[],
  id: string,
  noun: string,
): Method {
  const method = registry.find((each) => each.id === id);
  if (method) return method;
  const ids = registry.map((each) => each.id).join(', ');
  throw new UsageError(`There is no ${noun} ${quoted(id)}. The ${noun}s are: ${ids}.`);
}
