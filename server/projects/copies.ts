import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, link, mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { PROJECT_EXTENSION } from '../../protocol/project/project-name.ts';
import { inBatches } from '../../worker/dataset/sources/fingerprints.ts';
import { draftIn } from '../../worker/export/files/write-file.ts';

export function liesIn(folder: string, path: string): boolean {
  return path.startsWith(folder + sep);
}

async function duplicate(from: string, to: string): Promise<void> {
  if (!(await stat(from)).isDirectory()) return link(from, to).catch(() => copyFile(from, to));
  await mkdir(to);
  await inBatches(await readdir(from), (name) => duplicate(join(from, name), join(to, name)));
}

/** The folder beside a project for files that would otherwise not last, such as a browser's uploads. */
export class Copies {
  private readonly folder: string;
  private readonly isFleeting: (path: string) => boolean;
  private readonly wanted = new Map<string, string>();

  constructor(project: string, isFleeting: (path: string) => boolean) {
    this.folder = `${project.slice(0, -PROJECT_EXTENSION.length)} files`;
    this.isFleeting = isFleeting;
  }

  /** Where the project will find a file once `make` has run. Neighbours stay neighbours. */
  placeOf(path: string): string {
    if (liesIn(this.folder, path) || !this.isFleeting(path)) return path;
    const group = createHash('sha256').update(dirname(path)).digest('hex').slice(0, 8);
    const place = join(this.folder, group, basename(path));
    this.wanted.set(path, place);
    return place;
  }

  /** Each copy appears whole or not at all. */
  async make(): Promise<void> {
    for (const [path, place] of this.wanted) {
      if (existsSync(place) || !existsSync(path)) continue;
      const draft = draftIn(this.folder);
      try {
        await mkdir(dirname(place), { recursive: true });
        await duplicate(path, draft);
        await rename(draft, place);
      } finally {
        await rm(draft, { recursive: true, force: true });
      }
    }
  }
}
