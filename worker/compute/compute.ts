import { availableParallelism } from 'node:os';
import type { EngineOptions } from '../../protocol/calls.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import type { Device } from './device.ts';
import { Job } from './job.ts';
import type { Task } from './task.ts';
import { ThreadPool } from './thread-pool.ts';

/** Each thread holds its own runtime, so beyond this they cost more memory than they save time. */
const MOST_DEFAULT_THREADS = 32;

/** What any slow function is given. */
export interface Work {
  compute: Compute;
  job: Job;
}

export function requireDevice(device: EngineOptions['device'] = 'auto'): void {
  if (device === 'auto' || device === 'cpu') return;
  throw new InputError(`The ${device} device is not available in this version. Use cpu.`);
}

/** The device and the threads that drive it. */
export class Compute {
  readonly kind = 'cpu';
  readonly threads: number;
  private readonly pool: ThreadPool | undefined;
  private ownDevice: Promise<Device> | undefined;

  constructor({ device, threads }: EngineOptions = {}) {
    requireDevice(device);
    // ONNX Runtime reports usage to Microsoft unless this is set before it loads, and only the
    // main thread's environment reaches native code.
    process.env.ORT_DISABLE_TELEMETRY ??= '1';
    this.threads = threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
    this.pool = this.threads > 0 ? new ThreadPool(this.threads) : undefined;
  }

  get description(): string {
    return `CPU, ${counted(Math.max(this.threads, 1), 'thread')}`;
  }

  /**
   * Runs `task` on every input, and gives the outputs in the inputs' order. How the caller cuts
   * its work into inputs must not depend on the thread count wherever that could change a result.
   * With a `stage`, progress is reported under that name.
   */
  async map<Input, Output>(
    task: Task<Input, Output>,
    inputs: Input[],
    job: Job,
    stage?: string,
  ): Promise<Output[]> {
    if (stage) job.progress(stage, 0);
    let total = 0;
    const runs = inputs.map((input) => async () => {
      let reached = 0;
      const advance = (fraction: number): void => {
        total += fraction - reached;
        reached = fraction;
        if (stage && !job.cancelled) job.progress(stage, total / inputs.length);
      };
      const output = await this.run(task, input, job, advance);
      advance(1);
      return output;
    });
    if (this.pool) return Promise.all(runs.map((run) => run()));
    const outputs: Output[] = [];
    for (const run of runs) outputs.push(await run());
    return outputs;
  }

  async run<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    job: Job,
    onProgress: (fraction: number) => void = () => {},
  ): Promise<Output> {
    job.throwIfCancelled();
    if (this.pool) {
      const message = { module: task.module, name: task.name, input, flag: job.flag };
      return (await this.pool.run(message, onProgress)) as Output;
    }
    this.ownDevice ??= import('./cpu-device.ts').then(({ CpuDevice }) => new CpuDevice());
    const own = new Job((_stage, fraction) => onProgress(fraction), job.flag);
    return task.run(input, { device: await this.ownDevice, job: own });
  }

  close(): void {
    this.pool?.close();
  }
}
