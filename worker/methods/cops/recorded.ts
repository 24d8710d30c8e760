import { setImmediate } from 'node:timers/promises';
import { PROXY_SOURCE } from '../../../protocol/methods/dynamics.ts';
import { spans } from '../../compute/matrix.ts';
import { valuesAt } from '../../compute/order.ts';
import { narrowed } from '../../features/pool.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { gapWarnings } from '../../signals/recorded/gaps.ts';
import type { Context } from '../../signals/signal.ts';
import { withStandIns } from '../../signals/stand-ins.ts';
import { uncertaintyOf } from './disagreement.ts';

const BLOCK_ROWS = 8192;

interface Measured {
  /** With stand-ins for the rows that fewer than two recorded models predicted. */
  uncertainty: Float32Array;
  /** NaN for those. */
  shown: Float32Array;
  warnings: string[];
}

/**
 * The uncertainty of the pool's rows, or of `rows`: by the models of a recorded run, as in the
 * paper's version for networks, or else `byProbes`, which scores the whole pool.
 */
export async function measuredUncertainty(
  context: Context,
  byProbes: () => Promise<Float32Array>,
  rows?: Int32Array,
): Promise<Measured> {
  const committee = context.sources?.committee?.path
    ? await signalOf(context, 'committee')
    : undefined;
  if (!committee?.recorded) {
    context.consulted?.set('committee', PROXY_SOURCE);
    const all = await byProbes();
    const uncertainty = rows ? valuesAt(all, rows) : all;
    return { uncertainty, shown: uncertainty, warnings: [] };
  }
  const pool = rows ? narrowed(context.pool, rows) : context.pool;
  const ofRow = await committee.recorded.logits(pool);
  const shown = new Float32Array(pool.size);
  for (const { start, end } of spans(pool.size, BLOCK_ROWS)) {
    context.job.progress('Measuring uncertainty', start / pool.size);
    for (let row = start; row < end; row++) {
      const { logits, label } = ofRow(row);
      shown[row] = logits.length < 2 ? NaN : uncertaintyOf(logits, label);
    }
    await setImmediate();
  }
  const warnings = [...committee.warnings, ...gapWarnings(committee.recorded.name, pool, shown)];
  return { uncertainty: withStandIns({ ...context, pool }, shown), shown, warnings };
}
