import { randomUUID } from 'node:crypto';
import { openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';

/** The descriptor of a temporary file with no name, which vanishes when it is closed. */
export function openScratch(file: string): number {
  return explained(file, () => {
    const path = join(tmpdir(), `winnow-${randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  });
}

export function appendScratch(file: string, descriptor: number, bytes: Uint8Array): void {
  explained(file, () => writeFileSync(descriptor, bytes));
}

function explained<T>(file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`${file}: it cannot be unpacked in ${tmpdir()} (${code}).`);
  }
}
