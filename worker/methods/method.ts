import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import type { Declarations, ValuesOf } from '../../protocol/methods/parameters.ts';
import type { Fit, Selection } from '../../protocol/methods/results.ts';
import type { RowTokens } from '../../protocol/methods/tokens.ts';
import type { Size } from '../compute/memory.ts';
import type { Context } from '../signals/signal.ts';
import type { Preference } from './preference.ts';

/** What `fit` gives. Per-row values are by pool row. */
export interface Fitted<Model> extends Pick<Fit, 'backdrop'> {
  /** Whatever `select` needs. */
  model: Model;
  scores?: ScoreColumn[];
  diagnostics?: Diagnostic[];
  warnings?: string[];
}

/** The rows that a run keeps, with all that is said of them. */
export interface Subset extends Pick<Selection, 'view' | 'explanation' | 'tokens'> {
  /** Distinct pool rows, in any order; exactly `budget` of them when there is one. */
  rows: Int32Array;
  /** Positive, and in step with `rows`. Only their ratios matter to training. */
  weights?: Float32Array;
  /** For a method that masks tokens: a kept pool row's mask, as positions in `maskValues`. */
  maskOf?(row: number): Uint8Array;
  /** Why a pool row is not among `rows`, as a clause such as "outside the Shirt sphere". */
  reasonOf?(row: number): string | undefined;
  /** Those that depend on the budget, or on a `select` parameter. */
  diagnostics?: Diagnostic[];
  warnings?: string[];
}

/** What a method says of the rows that are kept. */
export type Account = Omit<Subset, 'rows' | 'tokens'>;

/** What `select` gives. Pins, limits and a budget in tokens may then exchange some of its rows. */
export interface Proposal {
  /** Distinct pool rows, in any order; exactly `budget` of them when there is one. */
  rows: Int32Array;
  /**
   * Asked for only where rows must be exchanged. Unless `inFull`, only the rows just beyond the
   * budget matter, so a method need not take long to order the others.
   */
  preference(inFull: boolean): Preference | Promise<Preference>;
  /** Every figure must be of `kept`, which is `rows` itself where nothing was exchanged. */
  describe(kept: Int32Array): Account | Promise<Account>;
}

type FitValues<Declared extends Declarations> = ValuesOf<{
  [Name in keyof Declared as Declared[Name]['stage'] extends 'fit' ? Name : never]: Declared[Name];
}>;

export interface Method<
  Declared extends Declarations = Declarations,
  Model = unknown,
  ChoosesSize extends boolean = boolean,
> extends MethodInfo<Declared> {
  choosesSize: ChoosesSize;
  /** Slow, and done once for any number of budgets. */
  fit(context: Context, parameters: FitValues<Declared>): Promise<Fitted<Model>>;
  /** Instant. The budget is from 1 to the pool's size, or null to let the method choose. */
  select(
    context: Context,
    model: Model,
    budget: ChoosesSize extends true ? number | null : number,
    parameters: ValuesOf<Declared>,
  ): Proposal | Promise<Proposal>;
  /** The memory that `fit` takes beyond the usual estimate, which is `jobBytes`. */
  extraBytes?(size: Size): number;
  /** For a language-model method: a pool row's tokens and their scores; null if it has none. */
  tokens?(context: Context, model: Model, row: number): Omit<RowTokens, 'mask'> | null;
}

/** Derives the types of a method's arguments from its declaration. */
export function defineMethod<
  const Declared extends Declarations,
  Model,
  ChoosesSize extends boolean,
>(method: Method<Declared, Model, ChoosesSize>): Method {
  return method as unknown as Method;
}
