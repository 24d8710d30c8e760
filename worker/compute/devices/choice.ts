import { availableParallelism } from 'node:os';
import type { EngineOptions } from '../../../protocol/calls/calls.ts';
import type { DeviceKind } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { gpuSigns, hasOnnxRuntime } from './hardware.ts';
import { isGpu, probe, type Probe } from './probe.ts';
import { rememberedProbes, type GpuProbes } from './remembered-probes.ts';

export interface Choice {
  kind: DeviceKind;
  /** Whether the curator asked for this device by name. */
  named: boolean;
  /** A sentence or two. */
  reason: string;
}

/** A near tie goes to the CPU, whose results are the ones that were measured. */
const LEAST_SPEED_UP = 1.25;

/** Against all the machine's cores, not the threads asked for, which must not change a result. */
function speedUp({ problem, software, milliseconds }: Probe, cores: number): number {
  if (problem || software || !milliseconds) return 0;
  return milliseconds.oneCore / cores / milliseconds.device;
}

export function verdictOn(found: Probe, cores = availableParallelism()): string {
  if (found.problem) return `cannot be used: ${found.problem}`;
  const adapter = found.adapter ? ` (${found.adapter})` : '';
  if (found.software) return `has only a software adapter${adapter}`;
  if (!found.milliseconds) return `passed its self-test${adapter}`;
  const times = speedUp(found, cores).toPrecision(2);
  return `passed its self-test at ${times} times the CPU's speed${adapter}`;
}

export function quickestOf(probes: GpuProbes, cores = availableParallelism()): Choice {
  const kind = speedUp(probes.cuda, cores) > speedUp(probes.webgpu, cores) ? 'cuda' : 'webgpu';
  const told = (gpu: keyof GpuProbes): string => `${gpu} ${verdictOn(probes[gpu], cores)}`;
  if (speedUp(probes[kind], cores) >= LEAST_SPEED_UP) {
    return { kind, named: false, reason: `The quickest here: ${told(kind)}.` };
  }
  const reason = `No GPU is clearly quicker: ${told('webgpu')}, and ${told('cuda')}.`;
  return { kind: 'cpu', named: false, reason };
}

function automatic(seeksGpu: boolean): Choice {
  if (!hasOnnxRuntime()) {
    return { kind: 'wasm', named: false, reason: 'ONNX Runtime has no build for this machine.' };
  }
  if (!seeksGpu) return { kind: 'cpu', named: false, reason: 'No threads were asked for.' };
  const signs = gpuSigns();
  if (signs.length === 0) return { kind: 'cpu', named: false, reason: 'No GPU was found.' };
  return quickestOf(rememberedProbes(signs));
}

/** Throws an InputError for a device that is asked for by name and cannot be had. */
export function choose(kind: NonNullable<EngineOptions['device']>, seeksGpu: boolean): Choice {
  if (kind === 'auto') return automatic(seeksGpu);
  const reason = 'You asked for it.';
  if (!isGpu(kind) && (kind === 'wasm' || hasOnnxRuntime())) return { kind, named: true, reason };
  const found = probe(kind, false);
  if (found.problem) throw new InputError(`The ${kind} device ${verdictOn(found)}.`);
  return { kind, named: true, reason: `${reason} It ${verdictOn(found)}.` };
}
