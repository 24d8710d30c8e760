/// <reference lib="es2024.sharedmemory" />
import { Cancelled } from '../../protocol/errors.ts';

export type ProgressListener = (stage: string, fraction: number) => void;

/**
 * One piece of cancellable work. The flag lies in shared memory so that threads see it between
 * steps: ending a thread while ONNX Runtime runs in it would abort the whole process.
 */
export class Job {
  readonly flag: Int32Array;
  private readonly listener: ProgressListener | undefined;

  constructor(
    listener?: ProgressListener,
    flag: Int32Array = new Int32Array(new SharedArrayBuffer(4)),
  ) {
    this.listener = listener;
    this.flag = flag;
  }

  get cancelled(): boolean {
    return Atomics.load(this.flag, 0) !== 0;
  }

  cancel(): void {
    Atomics.store(this.flag, 0, 1);
    Atomics.notify(this.flag, 0);
  }

  /**
   * For work that waits, and so cannot look at the flag. Until `work` settles, a cancel from any
   * thread aborts its signal, with `Cancelled` as the reason.
   */
  async withSignal<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const controller = new AbortController();
    let isOver = false;
    const watch = async (): Promise<void> => {
      while (!isOver && !this.cancelled) await Atomics.waitAsync(this.flag, 0, 0).value;
      if (!isOver) controller.abort(new Cancelled());
    };
    void watch();
    try {
      return await work(controller.signal);
    } finally {
      isOver = true;
      // A wait cannot be withdrawn, only woken. Those of other work go back to waiting.
      Atomics.notify(this.flag, 0);
    }
  }

  throwIfCancelled(): void {
    if (this.cancelled) throw new Cancelled();
  }

  /** Says how far `stage` has come, from 0 to 1. Throws `Cancelled` once the job is cancelled. */
  progress(stage: string, fraction: number): void {
    this.throwIfCancelled();
    this.listener?.(stage, fraction);
  }
}
