import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Context } from '../../signals/signal.ts';

/** By pool row. */
export function responseLength({ pool, corpus }: Context): ScoreColumn {
  const lengthOf = (row: number): number =>
    (corpus?.segments(row) ?? []).reduce(
      (sum, { text, target }) => sum + (target ? text.length : 0),
      0,
    );
  return {
    name: 'Response length',
    help: 'How many characters of the row a model is trained on.',
    values: Float32Array.from(pool.sourceRows, lengthOf),
  };
}
