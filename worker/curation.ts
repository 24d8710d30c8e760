import type { EngineOptions } from '../protocol/calls/calls.ts';
import type {
  DatasetSummary,
  Neighbour,
  OpenOptions,
  Revision,
  RowDetail,
} from '../protocol/dataset/dataset.ts';
import type { Step } from '../protocol/dataset/edits.ts';
import type { Comparison, Finding } from '../protocol/experiment/experiment.ts';
import type { SimulatedRound, Simulation } from '../protocol/experiment/released.ts';
import type { ComparisonRequest, SimulationRequest } from '../protocol/experiment/requests.ts';
import type { Trainer } from '../protocol/experiment/trainer.ts';
import type { ExportChoice } from '../protocol/exports.ts';
import type { Layout, Named, Run } from '../protocol/methods/results.ts';
import type { RowTokens } from '../protocol/methods/tokens.ts';
import { Caller } from './caller.ts';
import { Job } from './compute/job.ts';
import { explainShortage } from './compute/memory.ts';
import { Engine } from './engine.ts';
import type { Chunks } from './export/files/chunks.ts';
import type { Destination } from './export/files/write-file.ts';
import { answerOf, type FunctionTrainer } from './function-trainer.ts';
import type { Inputs } from './inputs.ts';
import type { Workspace } from './methods/workspace.ts';
import type { Call } from './operations/operation.ts';
import type { CallName, RequestOf, ResultOf } from './operations/table.ts';

/** These operations have members of their own below, with the arguments that 0.1 gave them. */
type SpelledOut =
  | 'summary'
  | 'edit'
  | 'layout'
  | 'rows'
  | 'neighbours'
  | 'tokens'
  | 'export'
  | 'simulate'
  | 'compare';

type Derived = {
  [Name in Exclude<CallName, SpelledOut>]: (
    ...given: Record<string, never> extends RequestOf<Name>
      ? [request?: RequestOf<Name>, job?: Job, tell?: Call['tell']]
      : [request: RequestOf<Name>, job?: Job, tell?: Call['tell']]
  ) => Promise<ResultOf<Name>>;
};

/**
 * A dataset, with a member for each operation: `name(request, job, tell)`. Rows are always the
 * source's row numbers.
 */
export class Curation extends (Caller as new (
  engine: Engine,
  ofObjects?: boolean,
) => Caller & Derived) {
  get summary(): DatasetSummary {
    return this.session.summary;
  }

  /**
   * A detection dataset with a row for each box, for the map, the audit and edits. The two share
   * one history of edits, and closing either closes both.
   */
  objects(): Curation {
    // Refuses a dataset without boxes now, and not at the first call.
    void this.engine.objects;
    return new Curation(this.engine, true);
  }

  /** @internal */
  get workspace(): Workspace {
    return this.session.workspace;
  }

  /** @internal */
  get inputs(): Inputs {
    return this.engine.inputs;
  }

  /** Makes, undoes or redoes an edit, which all later work honours. The files never change. */
  edit(step: Step): Revision {
    return this.session.edit(step);
  }

  /** A row's tokens as the run's method scores them, masked if it is kept. Null if it has none. */
  tokens(run: Run, row: number, job?: Job): Promise<RowTokens | null> {
    return this.call('tokens', { run, row }, job);
  }

  /** Trains on each method's subsets and tests on held-out rows. `tell` hears results as they come. */
  async compare(
    request: Omit<ComparisonRequest, 'trainer'> & { trainer?: Trainer | FunctionTrainer },
    job?: Job,
    tell?: (finding: Finding) => void,
  ): Promise<Named<Comparison>> {
    const given =
      typeof request.trainer === 'function' ? { train: request.trainer } : request.trainer;
    if (!given || !('train' in given))
      return this.call('compare', { ...request, trainer: given }, job, tell as Call['tell']);
    const [{ train, name = '', ...options }, ending] = [given, new AbortController()];
    const answer = async (ticket: string, trial: string): Promise<void> => {
      const answered = await answerOf(train, trial, ending.signal);
      // After a cancel, no trial waits any more.
      await this.answerTrial({ ticket, ...answered }).catch(() => {});
    };
    return this.call(
      'compare',
      { ...request, trainer: { caller: name, ...options } },
      job,
      (update) => {
        if (update.type === 'train') void answer(update.ticket, update.trial);
        else if (update.type !== 'training') tell?.(update as Finding);
      },
    ).finally(() => ending.abort());
  }

  /** Hides the labels, and measures what each labelling method would have bought with them. */
  simulate(
    request: SimulationRequest,
    job?: Job,
    tell?: (round: SimulatedRound) => void,
  ): Promise<Simulation> {
    return this.call(
      'simulate',
      request,
      job,
      (each) => each.type === 'round' && tell?.(each.round),
    );
  }

  /** The 2-D map. `onFrame` is given PCA first, and then UMAP as it settles. */
  layout(seed = 0, job?: Job, onFrame?: (frame: Layout) => void): Promise<Layout> {
    return this.call(
      'layout',
      { seed },
      job,
      (each) => each.type === 'layout' && onFrame?.(each.layout),
    );
  }

  /** The feature matrix by source row, `summary.dimensions` wide. An unusable row is all NaN. */
  embedding(): Float32Array {
    return this.session.embedding();
  }

  rows(rows: number[], full = false): Promise<RowDetail[]> {
    return this.call('rows', { rows, full });
  }

  neighbours(row: number): Neighbour[] {
    return this.session.neighbours(row);
  }

  /** Writes to a path or a stream, and gives the warnings. `recipe` names a file for the recipe. */
  async export(
    run: Run,
    choice: ExportChoice & { recipe?: string },
    path: Destination,
    job?: Job,
  ): Promise<string[]> {
    return (await this.call('export', { ...choice, run, path }, job)).warnings;
  }

  /** Writes a file whole or not at all, and refuses to replace any that has been read. */
  async write(path: string, content: Chunks | string | Uint8Array): Promise<void> {
    await this.engine.inputs.protect(path);
    return this.session.write(path, content, new Job());
  }

  /** Ends the threads. A process may also just exit: idle threads do not hold it. */
  close(): void {
    this.engine.close();
  }
}

/** Files that describe the same rows, not yet opened: `preview` them, then `open` them. */
export function readDataset(paths: string | string[], options: EngineOptions = {}): Curation {
  return new Curation(new Engine([paths].flat(), options));
}

/**
 * Opens one or more files that describe the same rows, or the word `sample`. The encoder `auto`,
 * or a Hugging Face id, is downloaded unless `download` is false.
 */
export async function openDataset(
  paths: string | string[],
  { download = true, ...options }: OpenOptions & EngineOptions & { download?: boolean } = {},
  job = new Job(),
): Promise<Curation> {
  const engine = new Engine([paths].flat(), options);
  try {
    await engine.open(options, job, download ? { job } : undefined);
    return new Curation(engine);
  } catch (error) {
    engine.close();
    return explainShortage(error);
  }
}
