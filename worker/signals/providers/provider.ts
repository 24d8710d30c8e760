import type { SignalKind } from '../../../protocol/methods/parameters.ts';
import type { Pool } from '../../features/pool.ts';
import type { Committee, CommitteeOptions } from '../committee.ts';
import type { LabelNoise } from '../label-noise.ts';
import type { Context, Source } from '../signal.ts';
import type { TokenSignals } from '../tokens/token-signals.ts';
import type { DynamicsOptions, TrainingDynamics } from '../training-dynamics.ts';

/** For each kind of signal, what is asked beside the context, and what is given. */
export interface Signals extends Record<SignalKind, { options: object; value: unknown }> {
  /** The pool may leave out rows that the provider cannot judge. Null: it has no evidence. */
  labelNoise: {
    options: object;
    value: { pool: Pool; noise: LabelNoise | null; warnings: string[] };
  };
  dynamics: { options: DynamicsOptions; value: TrainingDynamics };
  committee: { options: CommitteeOptions; value: Committee };
  tokens: { options: object; value: TokenSignals };
}

/** Where signals come from. One that caches with `remember` puts its source in `parameters`. */
export interface Provider {
  /** Whether it is the one for a source. */
  reads(source: Source): boolean;
  /** The phrase by which results name the source. */
  describe(
    context: Pick<Context, 'dataset' | 'job'>,
    source: Source,
    kind: SignalKind,
  ): string | Promise<string>;
  /** A sentence on why this one source, although sound, cannot give a kind of signal. */
  shortfall?(
    context: Pick<Context, 'dataset' | 'job'>,
    path: string,
    kind: SignalKind,
  ): Promise<string | undefined>;
  supplies: {
    [Kind in SignalKind]?: (
      context: Context,
      path: string,
      options: Signals[Kind]['options'],
      source: Source,
    ) => Promise<Signals[Kind]['value']>;
  };
}
