import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A private temporary folder, made on first use and deleted when the server stops. */
export class Scratch {
  private made: string | undefined;

  get folder(): string {
    return (this.made ??= mkdtempSync(join(tmpdir(), 'winnow-')));
  }

  remove(): void {
    if (this.made) rmSync(this.made, { recursive: true, force: true, maxRetries: 3 });
  }
}
