/** The Hub's cache, in the layout that Transformers reads and writes too. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { dataFolder } from '../../../compute/folders.ts';
import { isCommit, type HubModel } from '../names.ts';
import { holdsModel } from './files.ts';
import { hubCaches } from './settings.ts';

export function repositoryFolder(cache: string, repository: string): string {
  return join(cache, `models--${repository.replace('/', '--')}`);
}

function commitIn(folder: string, revision: string): string | undefined {
  if (isCommit(revision)) return revision;
  try {
    return readFileSync(join(folder, 'refs', revision), 'utf8').match(/^[0-9a-f]{40}/)?.[0];
  } catch {
    return undefined;
  }
}

/** A model that is on the disk. */
export interface Snapshot {
  path: string;
  /** Undefined for an ONNX build in a folder named for its catalogue id. */
  commit: string | undefined;
}

/** Winnow 0.1 downloaded ONNX builds into such folders. They have no other form. */
function onnxBuildOf({ entry, fast, side }: HubModel): Snapshot | undefined {
  if (!entry || fast || side) return undefined;
  const path = resolve(process.env.WINNOW_MODEL_DIR || join(dataFolder(), 'models'), entry.id);
  return existsSync(join(path, 'onnx', 'model.onnx')) ? { path, commit: undefined } : undefined;
}

/** Where each cache would hold the model's revision. */
function snapshotsOf({ repository, revision }: HubModel): Snapshot[] {
  return hubCaches().flatMap((cache) => {
    const folder = repositoryFolder(cache, repository);
    const commit = commitIn(folder, revision);
    return commit ? [{ path: join(folder, 'snapshots', commit), commit }] : [];
  });
}

/** Looks only at the disk. */
export function findSnapshot(model: HubModel): Snapshot | undefined {
  const isWhole = ({ path }: Snapshot): boolean =>
    model.entry?.files.every((file) => existsSync(join(path, file))) ?? holdsModel(path);
  return snapshotsOf(model).find(isWhole) ?? onnxBuildOf(model);
}

/** One file of a model, whether or not the rest is there. Looks only at the disk. */
export function findCachedFile(model: HubModel, name: string): string | undefined {
  return snapshotsOf(model)
    .map(({ path }) => join(path, name))
    .find((path) => existsSync(path));
}
