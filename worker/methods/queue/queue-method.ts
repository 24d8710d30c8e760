import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import type { Context } from '../../signals/signal.ts';

/** The pool holds labelled and unlabelled rows alike, and is the same from round to round. */
export interface QueueContext extends Context {
  /** The unlabelled pool rows that may be offered, ascending. */
  candidates: Int32Array;
}

export interface Batch {
  /** Exactly `size` distinct candidates, most useful first. */
  rows: Int32Array;
  /** By pool row; NaN where a row has none. */
  scores?: ScoreColumn[];
  explanation?: string;
  diagnostics?: Diagnostic[];
  warnings?: string[];
}

/**
 * Chooses the rows to label next. One that `needs` labels is called only once two labels
 * differ; until then the batch is random. One that declares `usesTarget` gets `context.targetPool`,
 * whose rows may be unlabelled and are never candidates.
 */
export interface QueueMethod<
  Declared extends Declarations = Declarations,
> extends MethodInfo<Declared> {
  kind: 'queue';
  /** `size` is from 1 to the number of candidates. */
  next(context: QueueContext, size: number, parameters: ValuesOf<Declared>): Promise<Batch>;
}

export function defineQueueMethod<const Declared extends Declarations>(
  method: Omit<QueueMethod<Declared>, 'kind' | 'choosesSize'>,
): QueueMethod {
  return { ...method, kind: 'queue', choosesSize: false } as unknown as QueueMethod;
}
