import type { EngineOptions } from '../../protocol/calls/calls.ts';
import type { DeviceKind, DeviceReport } from '../../protocol/dataset/dataset.ts';
import type { Device } from './device.ts';
import { placementOf, threadsOf, type Placement } from './devices/placement.ts';
import { Job } from './job.ts';
import type { Task } from './task.ts';
import { ThreadPool } from './thread-pool.ts';

/** What any slow function is given. */
export interface Work {
  compute: Compute;
  job: Job;
}

/** Throws an InputError if the device cannot be had. */
export function requireDevice(device: EngineOptions['device']): void {
  placementOf({ device });
}

/** The device and the threads that drive it. */
export class Compute {
  readonly threads: number;
  private readonly placement: Placement;
  private readonly pool: ThreadPool | undefined;
  private ownDevice: Promise<Device> | undefined;

  constructor(options: EngineOptions = {}, placement = placementOf(options)) {
    this.placement = placement;
    this.threads = threadsOf(options);
    if (this.threads > 0) this.pool = new ThreadPool(this.threads, () => placement.seat());
  }

  /** It changes when a device fails and another takes over. */
  get kind(): DeviceKind {
    return this.placement.kind;
  }

  get report(): DeviceReport {
    return this.placement.report(this.threads);
  }

  /** Whether a result that was begun on the device `kind` is that device's alone. */
  isStill(kind: DeviceKind): boolean {
    return this.kind === kind && !this.placement.lostGpu;
  }

  /** Other threads on the same device. */
  withThreads(threads: number): Compute {
    return new Compute({ threads }, this.placement);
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
    const { placement } = this;
    const progress = (fraction: number): void => {
      placement.announce();
      onProgress(fraction);
    };
    try {
      if (this.pool) {
        const message = { module: task.module, name: task.name, input, flag: job.flag };
        return (await this.pool.run(message, progress)) as Output;
      }
      this.ownDevice ??= import('./devices/seat.ts').then((it) => it.deviceAt(placement.seat()));
      const own = new Job((_stage, fraction) => progress(fraction), job.flag);
      return await task.run(input, { device: await this.ownDevice, job: own });
    } finally {
      placement.announce();
    }
  }

  close(): void {
    this.pool?.close();
  }
}
