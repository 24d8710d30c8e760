import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Target {
  platform: string;
  arch: string;
}

export interface Manifest {
  name: string;
  version: string;
  description: string;
  license?: string;
  /** An older way to give the licence. */
  licenses?: { type: string }[];
  author?: string | { name: string };
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  os?: string[];
  cpu?: string[];
  libc?: string[];
}

export function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Electron needs glibc, so a package for musl never serves. */
function serves({ os, cpu, libc }: Manifest, { platform, arch }: Target): boolean {
  return [os?.includes(platform), cpu?.includes(arch), libc?.includes('glibc')].every(
    (fits) => fits !== false,
  );
}

/** Looks where Node would, but no higher than the root. */
function find(name: string, folder: string, root: string): string | undefined {
  const place = join(folder, 'node_modules', name);
  if (existsSync(join(root, place, 'package.json'))) return place;
  return folder === '.' ? undefined : find(name, dirname(folder), root);
}

/** The installed packages that the code needs to run on the target, as folders from the root. */
export function runtimeDependencies(root: string, target: Target): string[] {
  const needed = new Set(['.']);
  // The loop also visits what it adds.
  for (const folder of needed) {
    const { dependencies = {}, optionalDependencies = {} } = manifestOf(join(root, folder));
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      if (name.startsWith('@types/')) continue;
      const found = find(name, folder, root);
      if (name in optionalDependencies) {
        if (found && serves(manifestOf(join(root, found)), target)) needed.add(found);
      } else if (found) needed.add(found);
      else throw new Error(`${name}, which ${join(folder, 'package.json')} names, is missing.`);
    }
  }
  return [...needed].slice(1);
}
