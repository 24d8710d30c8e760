import type { ErrorReport } from '../../protocol/errors.ts';

export interface ToThread {
  module: string;
  name: string;
  input: unknown;
  /** The job's cancellation flag. */
  flag: Int32Array;
}

export type FromThread =
  | { type: 'ready' }
  | { type: 'progress'; fraction: number }
  | { type: 'output'; output: unknown }
  | { type: 'error'; error: ErrorReport };
