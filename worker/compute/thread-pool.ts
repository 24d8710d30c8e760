import { Worker } from 'node:worker_threads';
import { Cancelled, errorOf } from '../../protocol/errors.ts';
import type { Seat } from './devices/seat.ts';
import { Job } from './job.ts';
import type { FromThread, ToThread } from './thread-messages.ts';

interface Errand {
  message: ToThread;
  onProgress(fraction: number): void;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** Runs tasks on a fixed set of threads. Jobs take turns, so a long one never holds up a short. */
export class ThreadPool {
  private readonly idle: Worker[] = [];
  private readonly running = new Map<Worker, Errand>();
  /** Errands by job, which its flag stands for; the job served longest ago comes first. */
  private readonly waiting = new Map<Int32Array, Errand[]>();
  private closed = false;
  /** What broke a thread, such as a native library that does not load. It fails all later work. */
  private failure: Error | undefined;

  constructor(size: number, newSeat: () => Seat) {
    for (let started = 0; started < size; started++) this.startThread(newSeat());
  }

  run(message: ToThread, onProgress: Errand['onProgress']): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw this.failure ?? new Cancelled();
      const queue = this.waiting.get(message.flag) ?? [];
      queue.push({ message, onProgress, resolve, reject });
      this.waiting.set(message.flag, queue);
      this.dispatch();
    });
  }

  /** Cancels what is under way. A busy thread ends only once its task has returned. */
  close(): void {
    this.closed = true;
    for (const errand of [...this.waiting.values()].flat()) errand.reject(new Cancelled());
    this.waiting.clear();
    for (const { message } of this.running.values()) new Job(undefined, message.flag).cancel();
    for (const thread of this.idle.splice(0)) void thread.terminate();
  }

  private startThread(seat: Seat): void {
    // Flags such as --input-type are the host program's, and would stop a thread from starting.
    const thread = new Worker(new URL('./thread-main.js', import.meta.url), {
      execArgv: [],
      workerData: seat,
      transferList: seat.line ? [seat.line.port] : [],
    });
    thread.on('message', (message: FromThread) => this.receive(thread, message));
    thread.on('error', (error) => {
      const errands = [this.running.get(thread), ...[...this.waiting.values()].flat()];
      for (const errand of errands) errand?.reject(error);
      this.running.delete(thread);
      this.failure = error;
      this.close();
    });
  }

  private receive(thread: Worker, message: FromThread): void {
    // Until then it is loading ONNX Runtime, and ending it would abort the process.
    if (message.type === 'ready') return this.release(thread);
    const errand = this.running.get(thread);
    if (message.type === 'progress') return errand?.onProgress(message.fraction);
    if (message.type === 'output') errand?.resolve(message.output);
    else errand?.reject(errorOf(message.error));
    this.running.delete(thread);
    this.release(thread);
  }

  private release(thread: Worker): void {
    if (this.closed) return void thread.terminate();
    // An idle thread does not keep the process alive.
    thread.unref();
    this.idle.push(thread);
    this.dispatch();
  }

  private dispatch(): void {
    for (const [flag, queue] of this.waiting) {
      const thread = this.idle.shift();
      if (!thread) return;
      const errand = queue.shift() as Errand;
      this.waiting.delete(flag);
      if (queue.length > 0) this.waiting.set(flag, queue);
      this.running.set(thread, errand);
      thread.ref();
      thread.postMessage(errand.message);
    }
  }
}
