import { randomUUID } from 'node:crypto';
import type { CallOptions, DatasetHandle, EngineOptions } from '../protocol/calls/calls.ts';
import type { DatasetSummary, OpenOptions, Preview } from '../protocol/dataset/dataset.ts';
import type { Prepared } from '../protocol/dataset/encoders.ts';
import type { RequestOf } from '../worker/operations/table.ts';
import type { Previewed } from './carried-choices.ts';
import { DatasetWorker } from './dataset-worker.ts';
import { holdsWork, type Contents, type Source } from './projects/contents.ts';
import { historyFor } from './projects/decisions.ts';
import type { Project } from './projects/project.ts';
import { SourceWatch, type Opening } from './projects/sources.ts';

/** Where a draft's work comes from. With none of these it begins a blank project. */
export interface Origin {
  /** A project that was read from its file. */
  project?: Project;
  /** The open dataset, whose project it takes over. */
  earlier?: HeldDataset;
  /** Work that was done before the sources changed, which the curator wants in a new project. */
  carried?: Contents;
  /** Fingerprints that have just been taken. */
  known?: Source[];
  /** Where a blank project is begun, if not in Winnow's own folder. */
  folder?: string;
}

/** A dataset's worker, with all that is needed to start it again. */
export class HeldDataset {
  readonly handle: DatasetHandle;
  worker: DatasetWorker;
  /** Once it has opened, or from the start where it came from a file. */
  project: Project | undefined;
  /** Until it has opened. */
  origin: Origin | undefined;
  /** Settles once the project has its rows' keys, or cannot have them. */
  keyed: Promise<unknown> = Promise.resolve();
  /** The latest choices that could be previewed. */
  previewed: Previewed | undefined;
  private readonly engine: EngineOptions;
  private readonly watch: SourceWatch;
  private reopening: Promise<void> | undefined;

  constructor(opening: Opening, engine: EngineOptions, origin: Origin) {
    this.handle = { id: randomUUID(), ...opening };
    this.engine = engine;
    this.origin = origin;
    this.project = origin.project;
    this.watch = new SourceWatch(origin.known);
    this.worker = new DatasetWorker(opening.paths, engine);
  }

  /** The worker, started again and brought up to date if it had died. */
  async ready(): Promise<DatasetWorker> {
    if (this.worker.ended) {
      const worker = (this.worker = new DatasetWorker(this.handle.paths, this.engine));
      this.reopening = !this.origin && this.project ? this.reopen(this.project) : undefined;
      this.reopening?.catch(() => worker.stop());
    }
    await this.reopening;
    return this.worker;
  }

  async preview(options: OpenOptions, call?: CallOptions): Promise<Preview> {
    this.watch.begin({ paths: this.handle.paths, options });
    const preview = await this.worker.call('preview', options, call);
    this.previewed = { options, preview };
    return preview;
  }

  prepare(request: RequestOf<'prepare'>, call?: CallOptions): Promise<Prepared> {
    this.watch.begin({ paths: this.handle.paths, options: request.options });
    return this.worker.call('prepare', request, call);
  }

  /** The sources are known to be the very files that the summary's rows were read from. */
  async read(
    options: OpenOptions,
    call?: CallOptions,
  ): Promise<{ summary: DatasetSummary; sources: Source[] }> {
    const opening = { paths: this.handle.paths, options };
    this.watch.begin(opening);
    const summary = await this.worker.call('open', options, call);
    return { summary, sources: await this.watch.confirm(opening) };
  }

  /** In the background, since it reads every row. */
  takeKeys(): void {
    if (this.project?.contents.keys) return;
    this.keyed = this.worker.call('rowKeys', {}).then(
      (keys) => this.project?.keep(() => ({ keys })),
      () => {},
    );
  }

  async stop(): Promise<void> {
    // Work that is left without its keys could not follow a change of the source.
    if (this.project && holdsWork(this.project.contents)) await this.keyed;
    this.worker.stop();
    this.watch.end();
    await this.project?.close();
  }

  private async reopen(project: Project): Promise<void> {
    await this.watch.confirm(this.handle);
    await this.read(this.handle.options);
    await this.worker.call('edit', { step: { history: historyFor(project.contents) } });
    this.takeKeys();
  }
}
