import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../installation.ts';

const PAGE_BYTES = 65_536;

/** Its arguments are numbers, and addresses in bytes. */
export type Kernel = (...values: number[]) => void;

const modules = new Map<string, WebAssembly.Module>();

/** A shared memory can be sent to other threads, but is slower to copy into. */
export function createMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

/**
 * The functions of `NAME.wat` in this folder, as the build has compiled them. They use only
 * instructions that are exactly specified, so every processor gives the same bits.
 */
export function kernelsOf(name: string, memory: WebAssembly.Memory): Record<string, Kernel> {
  const path = join(packageRoot, 'dist', 'kernels', `${name}.wasm`);
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(path));
  modules.set(name, module);
  return new WebAssembly.Instance(module, { host: { memory } }).exports as Record<string, Kernel>;
}
