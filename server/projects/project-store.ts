import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isProjectPath, PROJECT_EXTENSION } from '../../protocol/project/project-name.ts';
import type { OpenProject, ProjectPlace, RecentProject } from '../../protocol/project/project.ts';
import { holdsRules, holdsWork, rowCountOf, type Contents, type Source } from './contents.ts';
import { liesIn } from './copies.ts';
import { parseProject, readProjectText } from './format.ts';
import { Lock } from './lock.ts';
import { settledPath } from './settled-path.ts';
import { haveSameContent, readAlike } from './sources.ts';

interface Entry {
  recent: RecentProject;
  contents: Contents | undefined;
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}

/**
 * The projects that Winnow knows of: automatic ones, each in a folder under `projects`, and the
 * curator's own, each named by a file under `recent`. There is no index for two launches to race on.
 */
export class ProjectStore {
  private readonly projects: string;
  private readonly pointers: string;
  private readonly isUpload: (path: string) => boolean;
  /** Automatic projects that have been saved elsewhere, and go when they are closed. */
  private readonly moved = new Set<string | undefined>();

  constructor(folder: string, isUpload: (path: string) => boolean) {
    this.projects = settledPath(join(folder, 'projects'));
    this.pointers = join(folder, 'recent');
    this.isUpload = isUpload;
  }

  owns(project: string): boolean {
    return dirname(dirname(project)) === this.projects && isProjectPath(project);
  }

  /** Whether a file may be deleted without the curator thinking of the projects that use it. */
  isFleeting(path: string): boolean {
    return this.isUpload(path) || liesIn(this.projects, path);
  }

  /** Whether a project lies in the scratch folder, and so goes when the server stops. */
  isTemporary(project: string): boolean {
    return this.isUpload(project);
  }

  /** In Winnow's own folder, unless another is given. */
  newPath(dataset: string, folder = this.projects): string {
    const name = dataset.replace(/\.\w{1,11}(\.gz)?$/, '').replace(/[\\/:*?"<>|\p{Cc}]/gu, '-');
    const file = `${[...name].slice(0, 50).join('') || 'project'}${PROJECT_EXTENSION}`;
    return join(folder, randomBytes(6).toString('hex'), file);
  }

  placeOf(path: string): ProjectPlace {
    const name = basename(path).slice(0, -PROJECT_EXTENSION.length);
    return { path, name, automatic: this.owns(path) || this.isTemporary(path) };
  }

  /** The latest to be saved or opened comes first. */
  async recent(): Promise<RecentProject[]> {
    return (await this.entries()).map(({ recent }) => recent);
  }

  /** Puts a project first in the list. That is a convenience, so a failure is passed over. */
  async remember(path: string, inPlaceOf?: string): Promise<void> {
    if (this.isTemporary(path)) return;
    this.moved.add(inPlaceOf);
    await mkdir(this.pointers, { recursive: true, mode: 0o700 })
      .then(() => writeFile(this.pointerTo(path), path))
      .catch(() => {});
  }

  /** Deletes an automatic project with its copies. Any other only leaves the list. */
  async forget(path: string): Promise<void> {
    if (this.owns(path)) {
      const lock = new Lock(path);
      lock.hold();
      await rm(dirname(path), { recursive: true, force: true }).finally(() => lock.release());
    }
    await rm(this.pointerTo(path), { force: true });
  }

  /**
   * Looks at the other projects on the same data as a new one. It gives the latest that holds work,
   * or else one on files of the same names, and deletes the automatic ones that hold none and were read in the same way.
   * A temporary project replaces none, and its files' names say nothing.
   */
  async supersede(path: string, { sources, reading }: Contents): Promise<OpenProject['earlier']> {
    let earlier: OpenProject['earlier'] = null;
    let namesake: OpenProject['earlier'] = null;
    const namesOf = (list: Source[]): string =>
      list.map((each) => `${each.part} ${basename(each.path)}`).join();
    const located = Object.fromEntries(sources.map((source, position) => [position, source.path]));
    for (const { recent, contents } of await this.entries()) {
      if (recent.path === path || !contents) continue;
      if (!haveSameContent(contents.sources, sources)) {
        if (
          !this.isTemporary(path) &&
          (contents.keys || holdsRules(contents)) &&
          namesOf(contents.sources) === namesOf(sources)
        )
          namesake ??= { ...recent, located };
        continue;
      }
      const isNeeded =
        this.isTemporary(path) ||
        !recent.automatic ||
        !readAlike(contents.reading, reading) ||
        sources.some((source) => liesIn(dirname(recent.path), source.path));
      if (holdsWork(contents) || holdsRules(contents)) earlier ??= recent;
      else if (!isNeeded) await this.forget(recent.path).catch(() => {});
    }
    return earlier ?? namesake;
  }

  private pointerTo(path: string): string {
    return join(this.pointers, createHash('sha256').update(path).digest('hex').slice(0, 16));
  }

  private async paths(): Promise<string[]> {
    const paths = new Set<string>();
    for (const folder of await namesIn(this.projects)) {
      for (const name of await namesIn(join(this.projects, folder)))
        paths.add(join(this.projects, folder, name));
    }
    for (const name of await namesIn(this.pointers))
      paths.add(await readFile(join(this.pointers, name), 'utf8').catch(() => ''));
    return [...paths].filter((path) => isProjectPath(path) && !this.moved.has(path));
  }

  private async entries(): Promise<Entry[]> {
    const timeOf = (path: string): Promise<number> =>
      stat(path).then(
        ({ mtimeMs }) => mtimeMs,
        () => 0,
      );
    const entries: Entry[] = [];
    for (const path of await this.paths()) {
      const savedAt = await timeOf(path);
      if (savedAt === 0) continue;
      const usedAt = new Date(Math.max(savedAt, await timeOf(this.pointerTo(path)))).toISOString();
      const contents = await readProjectText(path)
        .then((text) => parseProject(path, text))
        .catch(() => undefined);
      const holds = contents && {
        rows: rowCountOf(contents),
        steps: contents.view.select?.steps?.length ?? 0,
        edits: contents.history.applied,
        runs: contents.runs.length,
        comparisons: contents.comparisons.length,
        recordings: contents.view.sources?.recordings.length,
      };
      entries.push({ recent: { ...this.placeOf(path), usedAt, holds: holds ?? null }, contents });
    }
    return entries.sort((a, b) => b.recent.usedAt.localeCompare(a.recent.usedAt));
  }
}
