import { randomUUID } from 'node:crypto';
import type { CallName, CallOptions, DatasetHandle, EngineOptions } from '../protocol/calls.ts';
import type { RequestOf, Results } from '../protocol/calls.ts';
import type { OpenOptions } from '../protocol/dataset.ts';
import { Cancelled, UsageError } from '../protocol/errors.ts';
import { DatasetWorker } from './dataset-worker.ts';

interface Held {
  handle: DatasetHandle;
  worker: DatasetWorker;
  /** Settles once a restarted worker has opened the dataset again. */
  reopening?: Promise<unknown>;
}

/**
 * The open dataset, and at most one draft that is being previewed. Each has a process of its own,
 * and a draft replaces the open dataset only once it has opened, so bad input costs nothing.
 */
export class Datasets {
  private readonly options: EngineOptions;
  private readonly onChange: (pathsInUse: string[]) => void;
  private open: Held | undefined;
  private draft: Held | undefined;

  constructor(options: EngineOptions, onChange: (pathsInUse: string[]) => void) {
    this.options = options;
    this.onChange = onChange;
  }

  get current(): DatasetHandle | null {
    return this.open?.handle ?? null;
  }

  get draftPaths(): string[] {
    return this.draft?.handle.paths ?? [];
  }

  addDraft(paths: string[], options: OpenOptions = {}): DatasetHandle {
    const handle = { id: randomUUID(), paths, options };
    this.hold(this.open, { handle, worker: new DatasetWorker(paths, this.options) });
    return handle;
  }

  async call<Name extends CallName>(
    id: string,
    name: Name,
    request: RequestOf<Name>,
    options?: CallOptions,
  ): Promise<Results[Name]> {
    const held = [this.open, this.draft].find((each) => each?.handle.id === id);
    if (!held) throw new UsageError('This dataset has been closed, perhaps in another window.');
    if (held.worker.ended) this.restart(held);
    await held.reopening;
    const result = await held.worker.call(name, request, options);
    if (name === 'open') {
      if (options?.signal?.aborted) throw new Cancelled();
      held.handle.options = request as OpenOptions;
      if (held === this.draft) this.hold(held, undefined);
    }
    return result;
  }

  remove(id: string): void {
    const unlessRemoved = (held?: Held): Held | undefined =>
      held?.handle.id === id ? undefined : held;
    this.hold(unlessRemoved(this.open), unlessRemoved(this.draft));
  }

  close(): void {
    this.hold(undefined, undefined);
  }

  private restart(held: Held): void {
    const worker = (held.worker = new DatasetWorker(held.handle.paths, this.options));
    held.reopening = held === this.open ? worker.call('open', held.handle.options) : undefined;
    held.reopening?.catch(() => worker.stop());
  }

  private hold(open: Held | undefined, draft: Held | undefined): void {
    for (const held of [this.open, this.draft])
      if (held !== open && held !== draft) held?.worker.stop();
    [this.open, this.draft] = [open, draft];
    this.onChange([open, draft].flatMap((held) => held?.handle.paths ?? []));
  }
}
