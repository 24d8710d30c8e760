import type { Writable } from 'node:stream';
import type { Audit, AuditRequest, Copies, CopiesRequest } from '../protocol/audit.ts';
import type { Comparison, ComparisonRequest, Finding } from '../protocol/comparison.ts';
import type { DatasetSummary, Neighbour, Revision, RowDetail } from '../protocol/dataset.ts';
import { checkStep, NO_HISTORY, stepped, type Step } from '../protocol/edits.ts';
import type {
  PseudoLabelRequest,
  PseudoLabels,
  Queue,
  QueueRequest,
} from '../protocol/labelling.ts';
import type { SimulatedRound, Simulation, SimulationRequest } from '../protocol/labelling.ts';
import type { Fit, Layout, Run, Selection } from '../protocol/results.ts';
import type { RowTokens } from '../protocol/tokens.ts';
import { Choosing } from './choosing.ts';
import type { Compute } from './compute/compute.ts';
import { Job } from './compute/job.ts';
import { corpusOf } from './dataset/corpus-of.ts';
import type { Dataset } from './dataset/dataset.ts';
import type { Chunks } from './export/chunks.ts';
import type { ExportChoice } from './export/exportable.ts';
import { writeOutput } from './export/write-file.ts';
import { Edited } from './features/edited.ts';
import type { Features } from './features/features.ts';
import { bySourceRow, wholePool, type Pool } from './features/pool.ts';
import { layOut } from './map.ts';
import { dash, pseudoLabels } from './methods/dash/dash.ts';
import { queue } from './methods/queue/next-batch.ts';
import { findQueueMethod } from './methods/queue/registry.ts';
import { groundsOf, type Desk } from './methods/desk.ts';
import { requireRoomAt } from './methods/room.ts';
import type { Services } from './methods/selector.ts';
import type { DiskCache } from './compute/disk-cache.ts';
import { neighboursOf, rowDetails } from './row-details.ts';
import { Memo } from './signals/memo.ts';
import { revisionOf, summarise } from './summary.ts';

export interface Resources {
  compute: Compute;
  disk: DiskCache | undefined;
}

/** An open dataset, and all that can be asked of it. Rows are always the source's row numbers. */
export class Curation {
  summary: DatasetSummary;
  private readonly dataset: Dataset;
  private readonly features: Features;
  private readonly services: Services;
  private readonly whole: Pool;
  private history = NO_HISTORY;
  private edited: Edited;
  private selecting: Choosing | undefined;

  constructor(dataset: Dataset, features: Features, resources: Resources) {
    this.dataset = dataset;
    this.features = features;
    this.services = { ...resources, memory: new Memo(48), corpus: corpusOf(dataset) };
    this.whole = wholePool(dataset, features);
    this.edited = new Edited({ dataset, features, whole: this.whole });
    this.summary = summarise(this.desk);
  }

  /** @internal */
  get desk(): Desk {
    return { edited: this.edited, services: this.services };
  }

  private get choosing(): Choosing {
    return (this.selecting ??= new Choosing(this.desk));
  }

  /** Makes, undoes or redoes an edit, which all later work honours. The files never change. */
  edit(step: Step): Revision {
    checkStep(step);
    const history = stepped(this.history, step);
    const edited = new Edited(this.edited.original, history.edits.slice(0, history.applied));
    const stamp = ({ overlay }: Edited): string =>
      [overlay.key, overlay.keptKey, overlay.labels.classNames.length].join();
    if (stamp(edited) !== stamp(this.edited)) this.selecting = undefined;
    [this.history, this.edited] = [history, edited];
    const revision = revisionOf(this.desk, history);
    this.summary = { ...this.summary, ...revision };
    return revision;
  }

  /** A method's slow step, with the scores and diagnostics that it found. */
  async fit(run: Run, job = new Job()): Promise<Fit> {
    return this.choosing.fit(run, job);
  }

  /** Fits first if need be; after that, any budget is quick. */
  async select(run: Run, job = new Job()): Promise<Selection> {
    return this.choosing.select(run, job);
  }

  /** A row's tokens as the run's method scores them, masked if it is kept. Null if it has none. */
  async tokens(run: Run, row: number, job = new Job()): Promise<RowTokens | null> {
    return this.choosing.tokens(run, row, job);
  }

  /** Trains on each method's subsets and tests on held-out rows. `tell` hears results as they come. */
  async compare(
    request: ComparisonRequest,
    job = new Job(),
    tell: (finding: Finding) => void = () => {},
  ): Promise<Comparison> {
    const [grounds, { services }] = [groundsOf(this.edited), this];
    requireRoomAt(this.desk, { title: 'the comparison' });
    const { compare } = await import('./evaluate/compare.ts');
    const { groupsOf } = await import('./evaluate/groups.ts');
    return compare({ grounds, services, groupOf: groupsOf(this.dataset) }, request, job, tell);
  }

  /** Likely wrong labels, duplicates, outliers, bad pictures, and rows that leak into a held-out split. */
  async audit(request: AuditRequest = {}, job = new Job()): Promise<Audit> {
    const { desk } = this;
    requireRoomAt(desk, { title: 'the audit' });
    return (await import('./audit/audit.ts')).audit(desk, request, job);
  }

  /** An audit's duplicates and leaks alone. After the first, any threshold is quick. */
  async copies(request: CopiesRequest = {}, job = new Job()): Promise<Copies> {
    const { desk } = this;
    requireRoomAt(desk, { title: 'the search for copies' });
    return (await import('./audit/copies.ts')).findCopies(desk, request, job);
  }

  /** The rows to label next. */
  async queue(request: QueueRequest, job = new Job()): Promise<Queue> {
    requireRoomAt(this.desk, findQueueMethod(request.method));
    return queue(this.desk, request, job);
  }

  /** A model's labels for the unlabelled rows. They change nothing in the dataset. */
  async pseudoLabels(request: PseudoLabelRequest = {}, job = new Job()): Promise<PseudoLabels> {
    requireRoomAt(this.desk, dash);
    return pseudoLabels(this.desk, request, job);
  }

  /** Hides the labels, and measures what each labelling method would have bought with them. */
  async simulate(
    request: SimulationRequest,
    job = new Job(),
    tell?: (round: SimulatedRound) => void,
  ): Promise<Simulation> {
    const { desk } = this;
    return (await import('./evaluate/simulate.ts')).simulate(desk, request, job, tell);
  }

  /** The 2-D map. `onFrame` is given PCA first, and then UMAP as it settles. */
  async layout(seed = 0, job = new Job(), onFrame?: (frame: Layout) => void): Promise<Layout> {
    return layOut(this.desk, seed, job, onFrame);
  }

  /** The feature matrix by source row, `summary.dimensions` wide. An unusable row is all NaN. */
  embedding(): Float32Array {
    const [{ rows: sourceRows }, { data, columns }] = [this.features, this.features.asGiven()];
    if (sourceRows.length === this.summary.rowCount) return data.slice();
    return bySourceRow({ sourceRows }, data, this.summary.rowCount, columns);
  }

  rows(rows: number[], full = false): Promise<RowDetail[]> {
    return rowDetails(this.dataset, rows, full);
  }

  neighbours(row: number): Neighbour[] {
    return neighboursOf(this.whole, row);
  }

  /** Writes to a path or a stream, and gives the warnings. */
  async export(
    run: Run,
    choice: ExportChoice,
    target: string | Writable,
    job = new Job(),
  ): Promise<string[]> {
    return this.choosing.export(this.edited, run, choice, target, job);
  }

  /** Writes a file whole or not at all, and refuses to replace one of the dataset's own. */
  write(path: string, bytes: Uint8Array | Chunks): Promise<void> {
    return writeOutput(
      path,
      bytes,
      this.dataset.sources.files.map((file) => file.path),
    );
  }

  /** Ends the threads. A process may also just exit: idle threads do not hold it. */
  close(): void {
    this.services.compute.close();
  }
}
