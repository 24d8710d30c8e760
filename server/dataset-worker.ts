import { fork, type ChildProcess } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type {
  CallOptions,
  EngineOptions,
  FromWorker,
  Reply,
  ToWorker,
} from '../protocol/calls/calls.ts';
import { Cancelled, WinnowError } from '../protocol/errors.ts';
import { addOwnSettings } from '../worker/compute/own-settings.ts';
import { sweepAfterKill } from '../worker/export/files/drafts.ts';
import { outputsOf } from '../worker/operations/table.ts';
import type { CallName, RequestOf, ResultOf } from '../worker/operations/table.ts';

/** One worker process. Once it has ended, every call fails. */
export class DatasetWorker {
  private readonly child: ChildProcess;
  private readonly listeners = new Map<number, (reply: Reply) => void>();
  /** For each call under way, what it writes. */
  private readonly outputs = new Map<number, string[]>();
  private calls = 0;
  private ending: WinnowError | undefined;

  constructor(paths: string[], options: EngineOptions) {
    this.child = fork(new URL('../worker/process-main.js', import.meta.url), {
      serialization: 'advanced',
      execArgv: [],
      // Pictures are decoded on libuv's threads, of which there are otherwise only four.
      env: addOwnSettings(
        { ...process.env },
        { UV_THREADPOOL_SIZE: String(Math.max(4, availableParallelism())) },
      ),
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child.on('message', ({ id, reply }: FromWorker) => this.listeners.get(id)?.(reply));
    this.child.on('error', (error) => this.fail(error.message));
    this.child.on('exit', (code, signal) => this.fail(signal ?? `exit code ${code}`));
    this.send({ type: 'start', paths, options });
  }

  get ended(): boolean {
    return this.ending !== undefined;
  }

  call<Name extends CallName>(
    name: Name,
    request: RequestOf<Name>,
    { signal, onUpdate, ofObjects }: CallOptions & { ofObjects?: boolean } = {},
  ): Promise<ResultOf<Name>> {
    const id = this.calls++;
    const cancel = (): void => this.send({ type: 'cancel', id });
    return new Promise<ResultOf<Name>>((resolve, reject) => {
      if (this.ending || signal?.aborted) throw this.ending ?? new Cancelled();
      this.listeners.set(id, (reply) => {
        if (reply.type === 'result') resolve(reply.result as ResultOf<Name>);
        else if (reply.type === 'error') reject(new WinnowError(reply.error));
        else onUpdate?.(reply);
      });
      this.outputs.set(id, outputsOf(name, request));
      signal?.addEventListener('abort', cancel);
      this.send({ type: 'call', id, name, request, ofObjects });
    }).finally(() => {
      this.listeners.delete(id);
      this.outputs.delete(id);
      signal?.removeEventListener('abort', cancel);
    });
  }

  /** A worker holds nothing that is not safe to lose, so it is simply killed. */
  stop(): void {
    this.end(new Cancelled());
  }

  private fail(cause: string): void {
    const message = `The engine stopped unexpectedly (${cause}); it may have run out of memory. Your files are unchanged, and it starts again with the next step.`;
    this.end(new WinnowError({ kind: 'internal', message }));
  }

  private end(reason: WinnowError): void {
    if (this.ending) return;
    this.ending = reason;
    this.child.kill('SIGKILL');
    for (const path of [...this.outputs.values()].flat()) sweepAfterKill(path, this.child.pid);
    const error = { kind: reason.kind, message: reason.message };
    for (const listener of this.listeners.values()) listener({ type: 'error', error });
  }

  private send(message: ToWorker): void {
    // A message that cannot be sent means that the worker has died, which 'exit' reports.
    if (!this.ending) this.child.send(message, () => {});
  }
}
