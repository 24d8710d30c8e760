import type { SignalKind } from '../../../protocol/methods/parameters.ts';
import type { Pool } from '../../features/pool.ts';
import type { Committee } from '../committee.ts';
import type { LabelNoise } from '../label-noise.ts';
import type { Context } from '../signal.ts';
import type { TokenSignals } from '../tokens/token-signals.ts';
import type { TrainingDynamics } from '../training-dynamics.ts';

/** For each kind of signal, what is asked beside the context, and what is given. */
export interface Signals extends Record<SignalKind, { options: object; value: unknown }> {
  /** The pool may leave out rows that the provider cannot judge. Null: it has no evidence. */
  labelNoise: {
    options: object;
    value: { pool: Pool; noise: LabelNoise | null; warnings: string[] };
  };
  dynamics: { options: { el2nAlone?: boolean }; value: TrainingDynamics };
  committee: { options: { models?: number }; value: Committee };
  tokens: { options: object; value: TokenSignals };
}

/** Where signals come from. One that caches with `remember` puts its source in `parameters`. */
export interface Provider {
  /** Whether it is the one for a source, such as a path. */
  reads(source: string): boolean;
  supplies: {
    [Kind in SignalKind]?: (
      context: Context,
      source: string,
      options: Signals[Kind]['options'],
    ) => Promise<Signals[Kind]['value']>;
  };
}
