import { fileURLToPath } from 'node:url';
import type { DeviceKind } from '../../../protocol/dataset/dataset.ts';
import { CUDA_PACKAGE, folderOf, hasOnnxRuntime } from './hardware.ts';

/** Not stdout, where drivers write what they like. */
export const FINDINGS_PIPE = 3;
const PATIENCE_SECONDS = 60;
/** Without --save-prod, npm skips an optional peer even when it is named. */
const ENABLE_CUDA = `npm install --no-save --save-prod --ignore-scripts=false ${CUDA_PACKAGE}@4.22.0`;

export interface Probe {
  /** Why it cannot be used; null if it can. */
  problem: string | null;
  /** The driver's libraries, where they are known. */
  adapter?: string | null;
  /** Whether the CPU only imitates a GPU. */
  software?: boolean;
  /** For the same work. A software adapter is neither tested nor timed. */
  milliseconds?: { device: number; oneCore: number };
}

export function isGpu(kind: DeviceKind): boolean {
  return kind === 'webgpu' || kind === 'cuda';
}

/** Runs the self-test in another process, and waits for it. */
export function probe(kind: DeviceKind, timed: boolean): Probe {
  if (kind === 'cuda' && !folderOf(CUDA_PACKAGE)) {
    return { problem: `its package is not installed; in Winnow's folder, run "${ENABLE_CUDA}"` };
  }
  if (kind !== 'wasm' && !hasOnnxRuntime()) {
    return { problem: `ONNX Runtime has no build for ${process.platform} on ${process.arch}` };
  }
  // Loaded late, since most launches never come here.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const script = fileURLToPath(new URL('./probe-main.js', import.meta.url));
  const { output, error, signal, status } = spawnSync(
    process.execPath,
    [script, kind, timed ? 'timed' : 'untimed'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
      timeout: 1000 * PATIENCE_SECONDS,
      killSignal: 'SIGKILL',
      windowsHide: true,
    },
  );
  if (error) return { problem: `its self-test did not finish (${error.message})` };
  if (status !== 0) return { problem: `its self-test crashed (${signal ?? `exit ${status}`})` };
  return JSON.parse(String(output[FINDINGS_PIPE])) as Probe;
}
