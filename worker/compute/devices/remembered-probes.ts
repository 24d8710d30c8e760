import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, hostname, release } from 'node:os';
import { dirname, join } from 'node:path';
import { cacheFolder } from '../folders.ts';
import { CUDA_PACKAGE, folderOf } from './hardware.ts';
import { probe, type Probe } from './probe.ts';

export type GpuProbes = Record<'webgpu' | 'cuda', Probe>;

const DRIVER_VARIABLES = ['VK_ICD_FILENAMES', 'VK_DRIVER_FILES', 'CUDA_VISIBLE_DEVICES'];

function probesPath(): string {
  return join(cacheFolder(), 'devices.json');
}

/** Whatever could change the findings and is quick to learn. */
function setUpOf(signs: string[]): string {
  const installed = ['onnxruntime-node', CUDA_PACKAGE]
    .map(folderOf)
    .map((folder) => folder && statSync(folder).mtimeMs);
  const variables = DRIVER_VARIABLES.map((name) => process.env[name]);
  const machine = [hostname(), release(), availableParallelism(), process.version];
  return JSON.stringify([signs, machine, installed, variables]);
}

export function rememberProbes(signs: string[], probes: GpuProbes): void {
  try {
    mkdirSync(dirname(probesPath()), { recursive: true });
    writeFileSync(probesPath(), JSON.stringify({ setUp: setUpOf(signs), ...probes }));
  } catch {
    // The next launch tries the devices again.
  }
}

/** The GPUs are tried once for each set-up. A damaged file is only a miss. */
export function rememberedProbes(signs: string[]): GpuProbes {
  try {
    const { setUp, webgpu, cuda } = JSON.parse(readFileSync(probesPath(), 'utf8'));
    if (setUp === setUpOf(signs) && webgpu && cuda) return { webgpu, cuda };
  } catch {
    // They have not been tried yet.
  }
  const probes = { webgpu: probe('webgpu', true), cuda: probe('cuda', true) };
  rememberProbes(signs, probes);
  return probes;
}
