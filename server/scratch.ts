import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';

/** A private temporary folder, made on first use and deleted when the server stops. */
export class Scratch {
  private made: string | undefined;

  get folder(): string {
    return (this.made ??= realpathSync.native(mkdtempSync(join(tmpdir(), 'winnow-'))));
  }

  holds(path: string): boolean {
    return this.made !== undefined && path.startsWith(this.made + sep);
  }

  remove(): void {
    if (this.made) rmSync(this.made, { recursive: true, force: true, maxRetries: 3 });
  }
}
