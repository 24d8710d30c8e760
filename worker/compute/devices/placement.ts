import { availableParallelism } from 'node:os';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { EngineOptions } from '../../../protocol/calls/calls.ts';
import type { DeviceKind, DeviceReport } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import { addOwnSettings } from '../own-settings.ts';
import { choose, type Choice } from './choice.ts';
import type { Line } from './gpu-messages.ts';
import { Handover } from './handover.ts';
import { isGpu } from './probe.ts';
import type { Seat } from './seat.ts';

/** Each thread holds its own runtime, so beyond this they cost more memory than they save time. */
const MOST_DEFAULT_THREADS = 32;

const titles: Record<DeviceKind, string> = {
  cpu: 'CPU',
  webgpu: 'WebGPU',
  cuda: 'CUDA',
  wasm: 'WebAssembly',
};

/** Native libraries read these as they load, and see only the main thread's environment. */
const nativeSettings = {
  // ONNX Runtime would report usage to Microsoft.
  ORT_DISABLE_TELEMETRY: '1',
  // TensorFlow would take all the card's memory, multiply in ten bits and fill stderr.
  TF_FORCE_GPU_ALLOW_GROWTH: 'true',
  NVIDIA_TF32_OVERRIDE: '0',
  TF_CPP_MIN_LOG_LEVEL: '3',
};

/** Where a process computes: the chosen device, or the one that took over from it. */
export class Placement {
  readonly handover = new Handover();
  private readonly choice: Choice;
  private gpuThread: Worker | undefined;
  private announced = false;

  constructor(choice: Choice) {
    this.choice = choice;
    addOwnSettings(process.env, nativeSettings);
  }

  get kind(): DeviceKind {
    if (!this.handover.happened) return this.choice.kind;
    return isGpu(this.choice.kind) ? 'cpu' : 'wasm';
  }

  /** From then on, any result may rest on the arithmetic of two devices. */
  get lostGpu(): boolean {
    return this.handover.happened && isGpu(this.choice.kind);
  }

  report(threads: number): DeviceReport {
    const { kind, notice } = this;
    const description = `${titles[kind]}, ${counted(Math.max(threads, 1), 'thread')}`;
    return { kind, description, reason: notice ?? this.choice.reason, notice };
  }

  /** Tells of a handover on stderr, once. */
  announce(): void {
    if (this.announced || !this.notice) return;
    this.announced = true;
    process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}warning: ${this.notice}\n`);
  }

  /** Each seat is for one thread, to which its line's port must be transferred. */
  seat(): Seat {
    const { kind, named } = this.choice;
    const line = isGpu(kind) ? this.connect() : undefined;
    return { kind, named, handover: this.handover.memory, line };
  }

  private get notice(): string | null {
    const { cause } = this.handover;
    if (cause === undefined) return null;
    const [failed, next] = [titles[this.choice.kind], titles[this.kind]];
    return `The ${failed} device failed (${cause}). The work goes on with the ${next} device.`;
  }

  private connect(): Line {
    if (!this.gpuThread) {
      const options = { workerData: this.choice.kind, execArgv: [] };
      this.gpuThread = new Worker(new URL('./gpu-main.js', import.meta.url), options);
      this.gpuThread.on('error', (error) => this.handover.declare(error)).unref();
    }
    const { port1, port2 } = new MessageChannel();
    const answered = new Int32Array(new SharedArrayBuffer(4));
    this.gpuThread.postMessage({ port: port2, answered } satisfies Line, [port2]);
    return { port: port1, answered };
  }
}

const placements = new Map<string, Placement>();

export function threadsOf({ threads }: EngineOptions): number {
  return threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
}

/** A process chooses once, and has one thread for its GPU. With no threads, `auto` seeks none. */
export function placementOf({ device = 'auto', threads }: EngineOptions): Placement {
  const seeksGpu = device === 'auto' && threads !== 0;
  const key = `${device} ${seeksGpu}`;
  const known = placements.get(key);
  if (known) return known;
  const placement = new Placement(choose(device, seeksGpu));
  placements.set(key, placement);
  return placement;
}
