import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** Absolute, and through no linked folder, so that the way between two files is the true one. */
export function settledPath(path: string): string {
  const absolute = resolve(path);
  try {
    return join(realpathSync.native(dirname(absolute)), basename(absolute));
  } catch {
    return dirname(absolute) === absolute
      ? absolute
      : join(settledPath(dirname(absolute)), basename(absolute));
  }
}
