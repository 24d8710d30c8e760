import type { Edited } from '../features/edited.ts';
import type { Pool } from '../features/pool.ts';
import type { Services } from '../signals/signal.ts';

/** What work on a whole dataset starts from: the data as it is now edited, and the machinery. */
export interface Workspace {
  edited: Edited;
  services: Services;
}

/** The rows to choose among, and the only others that a method may see. `Edited` is one. */
export interface DataSplits {
  training: Pool;
  split(name: 'validation' | 'test'): Pool | undefined;
}
