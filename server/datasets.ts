import type { CallOptions, DatasetHandle, EngineOptions } from '../protocol/calls/calls.ts';
import type { ExtendedDraft } from '../protocol/calls/calls.ts';
import { datasetIdOf, isObjectView } from '../protocol/calls/object-view.ts';
import type { DatasetSummary, OpenOptions, Revision } from '../protocol/dataset/dataset.ts';
import { stepped, type Step } from '../protocol/dataset/edits.ts';
import { taskToSave, withSavedRoles } from '../protocol/dataset/saved-roles.ts';
import { Cancelled, InputError, reportOf, UsageError } from '../protocol/errors.ts';
import { protectSources } from '../worker/export/files/protect-sources.ts';
import { outputsOf } from '../worker/operations/table.ts';
import type { CallName, RequestOf, ResultOf } from '../worker/operations/table.ts';
import { carryChoices } from './carried-choices.ts';
import { HeldDataset, type Origin } from './held-dataset.ts';
import { historyFor } from './projects/decisions.ts';
import type { ProjectStore } from './projects/project-store.ts';
import { Project } from './projects/project.ts';
import { asksFor, readingOf, type Opening } from './projects/sources.ts';
import { successor as projectAfter } from './projects/succession.ts';
import { Turns } from './turns.ts';

/**
 * The open dataset, and at most one draft that is being previewed. Each has a process of its own,
 * and a draft replaces the open dataset only once it has opened, so bad input costs nothing. A
 * successor is a draft of the open dataset's own files, which embeds them in the background.
 */
export class Datasets {
  /** Counts the changes to the project that a window should look for. */
  changes = 0;
  private readonly engine: EngineOptions;
  private readonly projectStore: ProjectStore;
  private readonly onChange: (pathsInUse: string[]) => void;
  /** For edits, and for handing a project from one dataset to the next. */
  private readonly turns = new Turns();
  private open: HeldDataset | undefined;
  private draft: HeldDataset | undefined;
  private successor: HeldDataset | undefined;
  private stopping: Promise<unknown> = Promise.resolve();

  constructor(
    engine: EngineOptions,
    projectStore: ProjectStore,
    onChange: (pathsInUse: string[]) => void,
  ) {
    this.engine = engine;
    this.projectStore = projectStore;
    this.onChange = onChange;
  }

  get current(): DatasetHandle | null {
    return this.open?.handle ?? null;
  }

  /** With `keepEdits`, these are the open dataset's files, and its project goes on. */
  addDraft(paths: string[], options: OpenOptions = {}, keepEdits = false): DatasetHandle {
    return this.addDraftFrom({ paths, options }, { earlier: keepEdits ? this.open : undefined });
  }

  addDraftFrom(opening: Opening, origin: Origin): DatasetHandle {
    const draft = new HeldDataset(opening, this.engine, origin);
    this.hold(this.open, draft, this.successor);
    return draft.handle;
  }

  /** The draft stays until its files have been read with these, so a wrong one costs nothing. */
  async extendDraft(added: string[], signal: AbortSignal): Promise<ExtendedDraft> {
    const { draft } = this;
    const paths = [...new Set([...(draft?.handle.paths ?? []), ...added])];
    const next = new HeldDataset({ paths, options: {} }, this.engine, {
      earlier: draft?.origin?.earlier,
    });
    try {
      const carried = await carryChoices(draft?.previewed, (each) =>
        next.preview(each, { signal }),
      );
      if (signal.aborted || this.draft !== draft) throw new Cancelled();
      this.hold(this.open, next, this.successor);
      return { ...next.handle, ...carried };
    } catch (error) {
      await next.stop();
      // Lets go of the uploads that were refused.
      this.hold(this.open, this.draft, this.successor);
      throw error;
    }
  }

  addSuccessor(paths: string[]): DatasetHandle {
    if (!this.open) throw new UsageError('The dataset has not been opened.');
    const successor = new HeldDataset({ paths, options: {} }, this.engine, { earlier: this.open });
    this.hold(this.open, this.draft, successor);
    return successor.handle;
  }

  projectOf(id: string): Project {
    const { project } = this.find(id);
    if (!project) throw new UsageError('The dataset has not been opened.');
    return project;
  }

  async call<Name extends CallName>(
    id: string,
    name: Name,
    request: RequestOf<Name>,
    options?: CallOptions,
  ): Promise<ResultOf<Name>> {
    const held = this.find(id);
    const worker = await held.ready();
    // The worker guards the files that it reads, but knows nothing of the project.
    for (const output of outputsOf(name, request))
      if (held.project) await protectSources(output, 'file', [held.project.path]);
    const own: { [Own in CallName]?: () => Promise<ResultOf<Own>> } = {
      preview: () => held.preview(request as OpenOptions, options),
      prepare: () => held.prepare(request as RequestOf<'prepare'>, options),
      open: () => this.openHeld(held, request as OpenOptions, options),
      edit: () => this.turns.take(() => this.edit(id, (request as RequestOf<'edit'>).step)),
    };
    if (isObjectView(id) && name !== 'edit')
      return worker.call(name, request, { ...options, ofObjects: true });
    return own[name]?.() ?? worker.call(name, request, options);
  }

  /** Settles once its project is saved and free. Without an id, the draft goes. */
  async remove(id = this.draft?.handle.id): Promise<void> {
    await this.turns.take(async () => {
      const unlessRemoved = (held?: HeldDataset): HeldDataset | undefined =>
        held?.handle.id === datasetIdOf(id ?? '') ? undefined : held;
      this.hold(unlessRemoved(this.open), unlessRemoved(this.draft), unlessRemoved(this.successor));
    });
    await this.stopping;
  }

  async close(): Promise<void> {
    this.hold();
    await this.stopping;
  }

  private find(id: string): HeldDataset {
    const held = [this.open, this.draft, this.successor].find(
      (each) => each?.handle.id === datasetIdOf(id),
    );
    if (!held) throw new UsageError('This dataset has been closed, perhaps in another window.');
    return held;
  }

  /** An edit is answered only once it is on the disk. One that cannot be saved is taken back. */
  private async edit(id: string, step: Step): Promise<Revision> {
    const [project, worker] = [this.projectOf(id), await this.find(id).ready()];
    // The keys go to the disk with the first edit, since the source may change at any time after it.
    await this.find(id).keyed;
    const before = project.contents.history;
    const ofObjects = isObjectView(id);
    const { recorded = step, ...revision } = await worker.call('edit', { step }, { ofObjects });
    await project
      .commit(() => ({ history: stepped(before, recorded) }))
      .catch(async (error: unknown) => {
        await worker
          .call('edit', { step: { history: historyFor(project.contents) } })
          .catch(() => worker.stop());
        const advice = 'The edit was not made. Use Save As to go on elsewhere.';
        throw new InputError(`${reportOf(error).message} ${advice}`);
      });
    this.changes++;
    return revision;
  }

  private async openHeld(
    held: HeldDataset,
    asked: OpenOptions,
    call?: CallOptions,
  ): Promise<DatasetSummary> {
    let [options, { summary, sources }] = [asked, await held.read(asked, call)];
    const saved = (held.project ?? held.origin?.earlier?.project)?.contents;
    const isReadAlike = saved !== undefined && asksFor(saved.reading, asked);
    const insisting = isReadAlike && withSavedRoles(asked, saved.roles, summary.roles);
    if (insisting) [options, { summary, sources }] = [insisting, await held.read(insisting, call)];

    const found = {
      sources,
      reading: readingOf({
        ...options,
        task: taskToSave(summary.task, summary.boxLayout !== undefined),
      }),
      rows: summary.splits,
      roles: summary.roles,
    };
    return this.turns.take(async () => {
      const owner = held.origin?.earlier === this.open && this.open ? this.open : held;
      await owner.keyed;
      const before = owner.project?.contents;
      const next = await projectAfter(
        summary.name,
        found,
        before,
        held.origin?.carried,
        (request) => held.worker.call('matchRows', request, call),
      );
      const revision = await held.worker.call('edit', {
        step: { history: historyFor(next.contents) },
      });
      if (call?.signal?.aborted || held.worker.ended) throw new Cancelled();

      const kept = next.goesOn ? owner.project : undefined;
      if (kept) owner.project = undefined;
      else void held.project?.close();
      const project = (held.project =
        kept ?? Project.named(summary.name, next.contents, this.projectStore, held.origin?.folder));
      [held.handle.options, held.origin] = [options, undefined];
      if (held !== this.open) this.hold(held);
      // The window may have saved a setting meanwhile, which holds unless the rows have moved.
      const isSame = kept && next.contents.view === before?.view;
      await project.start(() => (isSame ? found : next.contents), next.notes);
      held.takeKeys();
      return { ...summary, ...revision };
    });
  }

  /** A successor lasts only as long as the dataset that it is to follow. */
  private hold(open?: HeldDataset, draft?: HeldDataset, successor?: HeldDataset): void {
    const kept = [open, draft, open === this.open ? successor : undefined];
    const dropped = [this.open, this.draft, this.successor].filter((held) => !kept.includes(held));
    this.stopping = Promise.all([this.stopping, ...dropped.map((held) => held?.stop())]);
    [this.open, this.draft, this.successor] = kept;
    this.onChange(kept.flatMap((held) => held?.handle.paths ?? []));
  }
}
