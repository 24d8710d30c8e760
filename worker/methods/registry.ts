import { UsageError } from '../../protocol/errors.ts';
import type { MethodInfo } from '../../protocol/method.ts';
import { quoted } from '../../protocol/words.ts';
import type { Pool } from '../features/pool.ts';
import { bws } from './bws/bws.ts';
import { hypercore } from './hypercore/hypercore.ts';
import { autoMethods } from './list-auto.ts';
import { baselinesMethods } from './list-baselines.ts';
import { structureMethods } from './list-structure.ts';
import { weighingMethods } from './list-weighing.ts';
import type { Method } from './method.ts';
import { random } from './random/random.ts';
import { aum, el2n, forgetting } from './ranked/ranked.ts';

/** In the order that the window lists them. The first that a dataset can serve is its default. */
const registry: Method[] = [
  ...autoMethods,
  hypercore,
  bws,
  random,
  ...structureMethods,
  ...weighingMethods,
  ...baselinesMethods,
  el2n,
  forgetting,
  aum,
];

export function findMethod(id: string): Method {
  const method = registry.find((each) => each.id === id);
  if (method) return method;
  const ids = registry.map((each) => each.id).join(', ');
  throw new UsageError(`There is no method ${quoted(id)}. The methods are: ${ids}.`);
}

export function listMethods(): MethodInfo[] {
  return registry.map(({ fit, select, ...info }) => info);
}

/** Why the pool cannot serve the method; null when it can. */
export function unavailability({ needs }: MethodInfo, pool: Pool): string | null {
  if (!needs.includes('labels')) return null;
  const classes = pool.members.filter((members) => members.length > 0).length;
  if (classes === 0) return 'It needs labels, and the dataset has none.';
  return classes === 1 ? 'It needs at least two classes, and the dataset has one.' : null;
}
