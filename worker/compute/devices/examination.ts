import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineOptions } from '../../../protocol/calls/calls.ts';
import type { DeviceKind, DeviceReport } from '../../../protocol/dataset/dataset.ts';
import { verdictOn } from './choice.ts';
import { CUDA_PACKAGE, folderOf, gpuSigns } from './hardware.ts';
import { placementOf, threadsOf } from './placement.ts';
import { probe, type Probe } from './probe.ts';
import { rememberProbes } from './remembered-probes.ts';

export interface Examination {
  inUse: DeviceReport;
  devices: (Probe & { kind: DeviceKind; usable: boolean; verdict: string })[];
  /** Null for a package that is not installed. */
  runtimes: Record<string, string | null>;
}

function versionOf(name: string): string | null {
  const folder = folderOf(name);
  return folder ? JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version : null;
}

/** Tries every device afresh. `auto` goes by these findings from now on. */
export function examineDevices(options: EngineOptions): Examination {
  const kinds: DeviceKind[] = ['cpu', 'webgpu', 'cuda', 'wasm'];
  const probes = kinds.map((kind) => probe(kind, true));
  const [cpu, webgpu, cuda] = probes;
  const signs = gpuSigns();
  if (signs.length > 0) rememberProbes(signs, { webgpu, cuda });
  const placement = placementOf(options);
  // A thread would find this out as it started.
  if (placement.kind === 'cpu' && cpu.problem) placement.handover.declare(cpu.problem);
  const packages = ['onnxruntime-node', '@tensorflow/tfjs-core', CUDA_PACKAGE];
  return {
    inUse: placement.report(threadsOf(options)),
    devices: probes.map((found, at) => ({
      kind: kinds[at],
      usable: found.problem === null,
      verdict: verdictOn(found),
      ...found,
    })),
    runtimes: Object.fromEntries(packages.map((name) => [name, versionOf(name)])),
  };
}
