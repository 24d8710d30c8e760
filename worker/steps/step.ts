import type { LabelIssue } from '../../protocol/audit/label-audit.ts';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import type { Declarations, ValuesOf } from '../../protocol/methods/parameters.ts';
import type { Reason, StepInfo } from '../../protocol/steps/steps.ts';
import type { Workspace } from '../methods/workspace.ts';
import type { Context } from '../signals/signal.ts';

/** What the curator has said of a row. Of several copies, the one that stands highest stays. */
export const Standing = { pinnedOut: 0, undecided: 1, relabelled: 2, kept: 3 } as const;

/**
 * `pool` holds the rows that reach the step, under the labels that count. In a comparison those are
 * neither all the training rows nor the workspace's labels, so a step takes both from the pool alone.
 */
export interface StepContext extends Context {
  workspace: Workspace;
  /** A `Standing` for each source row. A row that is pinned in counts as kept. */
  standings: Uint8Array;
  /** The run's tokenizer, if it has one. */
  tokenizer?: string;
}

/** A position in the pool's classes and, where those are only strata, the label's spelling. */
export type Correction = Pick<LabelIssue, 'suggested' | 'label'>;

/** What a step objects to. The funnel spares the curator's rows, applies the rest, and counts. */
export interface Outcome {
  /** Source rows of the pool, distinct and in any order. */
  drop: ArrayLike<number>;
  /** Source rows of the pool, each with its new label. */
  correct?: Map<number, Correction>;
  /** Asked only for a row in `drop` or `correct`, and with `full` only for one at a time. */
  reasonOf(row: number, full: boolean): Reason;
  /** Set where the step could not have found anything, as a sentence. */
  unchecked?: string;
  signalSource?: string;
  explanation?: string;
  diagnostics?: Diagnostic[];
  warnings?: string[];
}

export interface Step<Declared extends Declarations = Declarations> extends StepInfo<Declared> {
  /** What follows the title in the funnel, such as the expression of a filter. */
  describe?(parameters: ValuesOf<Declared>): string;
  /** Refuses parameters that are wrong whatever the data. */
  check?(parameters: ValuesOf<Declared>): void | Promise<void>;
  /** Why it could find nothing in this dataset, as a sentence; null when it can. */
  unavailable?(workspace: Workspace): string | null;
  /** Whether it needs text to have been embedded, which is most of the cost of opening it. */
  readsEmbeddings(parameters: ValuesOf<Declared>): boolean;
  /** It keeps its scores with `remember`, apart from its thresholds, so that a new one is instant. */
  run(context: StepContext, parameters: ValuesOf<Declared>): Promise<Outcome>;
}

/** Derives the types of a step's arguments from its declaration. */
export function defineStep<const Declared extends Declarations>(step: Step<Declared>): Step {
  return step as unknown as Step;
}

/** For a step that could not have found anything. */
export function unchecked(why: string): Outcome {
  return { drop: [], reasonOf: () => ({ text: why }), unchecked: why };
}
