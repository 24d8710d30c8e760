import { existsSync } from 'node:fs';
import { InputError, reportOf } from '../../protocol/errors.ts';
import type { OpenProject } from '../../protocol/project/project.ts';
import { protectSources } from '../../worker/export/files/protect-sources.ts';
import { Turns } from '../turns.ts';
import type { Contents } from './contents.ts';
import { asideCount } from './decisions.ts';
import { ProjectFile } from './project-file.ts';
import type { ProjectStore } from './project-store.ts';
import { savePathOf } from './save-path.ts';
import { settledPath } from './settled-path.ts';

type Change = (contents: Contents) => Partial<Contents>;

/** An open project. Every change to it is saved at once, in the order asked. */
export class Project {
  contents: Contents;
  private readonly projectStore: ProjectStore;
  private readonly turns = new Turns();
  private file: ProjectFile;
  private failure: string | null = null;
  private earlier: OpenProject['earlier'] = null;
  private notes: string[] = [];
  /** The automatic project that this was until Save As. The worker may still read its copies. */
  private outgrown: ProjectFile | undefined;

  constructor(file: ProjectFile, contents: Contents, projectStore: ProjectStore) {
    this.file = file;
    this.contents = contents;
    this.projectStore = projectStore;
  }

  /** A new one in Winnow's own folder, unless another is given. */
  static named(
    name: string,
    contents: Contents,
    projectStore: ProjectStore,
    folder?: string,
  ): Project {
    return new Project(
      new ProjectFile(projectStore.newPath(name, folder), projectStore),
      contents,
      projectStore,
    );
  }

  get path(): string {
    return this.file.path;
  }

  get state(): OpenProject {
    const { runs, comparisons, view, sourceChange } = this.contents;
    const [{ failure, earlier, notes }, aside] = [this, asideCount(this.contents)];
    return {
      ...this.projectStore.placeOf(this.path),
      runs,
      comparisons,
      view,
      failure,
      earlier,
      sourceChange,
      notes,
      aside,
    };
  }

  /** For when its dataset has opened. A project that cannot be saved is still of use. */
  async start(change: Change, notes: string[]): Promise<void> {
    this.notes = notes;
    const isNew = !existsSync(this.path);
    if (await this.keep(change)) return;
    if (isNew) this.earlier = await this.projectStore.supersede(this.path, this.contents);
    else await this.projectStore.remember(this.path);
  }

  /** Makes the change only if it can be saved. */
  commit(change: Change): Promise<void> {
    return this.turns.take(() => this.write({ ...this.contents, ...change(this.contents) }));
  }

  /** Makes the change in any case, and gives the reason if it could not yet be saved. */
  keep(change: Change): Promise<string | null> {
    return this.turns.take(async () => {
      this.contents = { ...this.contents, ...change(this.contents) };
      await this.write(this.contents).catch(() => {});
      return this.failure;
    });
  }

  /** Work goes on in the new file. An automatic project moves there; any other stays as it was. */
  saveAs(given: string, replace: boolean): Promise<void> {
    return this.turns.take(async () => {
      const meant = savePathOf(given, this.state.name);
      const path = settledPath(meant);
      if (path === this.path) return this.write(this.contents);
      // Whoever agreed to replace a file saw its name as it was given.
      if (existsSync(path) && !(replace && meant === given))
        throw new InputError(`${path} exists already. Choose another name.`);
      if (this.projectStore.isFleeting(path))
        throw new InputError(`${path} lies in Winnow's own folder. Choose a place outside it.`);
      await protectSources(
        path,
        'file',
        this.contents.sources.map((source) => source.path),
      );
      await this.moveTo(path);
    });
  }

  /** Turns a temporary project into an automatic one, which outlasts the server. */
  makeLasting(): Promise<void> {
    return this.turns.take(async () => {
      if (this.projectStore.isTemporary(this.path))
        await this.moveTo(this.projectStore.newPath(this.state.name));
    });
  }

  /** After the saves that are under way. */
  close(): Promise<void> {
    return this.turns.take(async () => {
      this.file.close();
      this.outgrown?.close();
      if (this.outgrown) await this.projectStore.forget(this.outgrown.path).catch(() => {});
    });
  }

  private async moveTo(path: string): Promise<void> {
    const file = new ProjectFile(path, this.projectStore);
    await file.write(this.contents).catch((error: unknown) => {
      file.close();
      throw error;
    });
    if (this.projectStore.owns(this.path)) this.outgrown = this.file;
    else this.file.close();
    [this.file, this.failure] = [file, null];
    await this.projectStore.remember(path, this.outgrown?.path);
  }

  private async write(contents: Contents): Promise<void> {
    try {
      await this.file.write(contents);
      [this.contents, this.failure] = [contents, null];
    } catch (error) {
      this.failure = reportOf(error).message;
      throw error;
    }
  }
}
