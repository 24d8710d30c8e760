import type { Need } from '../../protocol/methods/method.ts';
import { describeSize, jobBytes, requireMemory, type Size } from '../compute/memory.ts';
import type { Edited } from '../features/edited.ts';
import { filledClasses, type Pool } from '../features/pool.ts';

/** A method, or any other job, as far as its memory goes. */
export interface Demand {
  title: string;
  needs: readonly Need[];
  /** The bytes that it takes beyond the usual estimate, which is `jobBytes`. */
  extraBytes?(size: Size): number;
}

/** Refuses a job that cannot fit in memory beside the dataset called `name`. */
export function requireRoom(name: string, pool: Pool, { title, needs, extraBytes }: Demand): void {
  const size = { rows: pool.size, dimensions: pool.features.columns, classes: filledClasses(pool) };
  const bytes = jobBytes(size, needs) + (extraBytes?.(size) ?? 0);
  requireMemory(bytes, `${name}: ${title}, on ${describeSize(size)},`);
}

/** The same, for a job on all the training rows. Unless it says otherwise, it trains a model. */
export function requireRoomIn(
  { edited }: { edited: Edited },
  { title, needs = ['features', 'labels'], extraBytes }: Pick<Demand, 'title'> & Partial<Demand>,
): void {
  requireRoom(edited.dataset.sources.name, edited.whole, { title, needs, extraBytes });
}
