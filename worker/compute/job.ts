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
