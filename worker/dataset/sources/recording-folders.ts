/** Tells recorded training runs from data, among the paths that a curator gives. */
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import {
  findRecording,
  MANIFEST,
  type RecordingFolder,
  type RunFolder,
} from '../../formats/recording/folder.ts';
import { FORMAT } from '../../formats/recording/manifest.ts';
import type { Folder, FolderFile } from './folder.ts';

const PART = /(^|\/)(embeddings\/)?epoch-\d+-rank-\d+-part-\d+\.npz$/;

/** Other datasets have a recording.json too, of sound for one. */
async function isRecorders({ path }: RunFolder): Promise<boolean> {
  const text = await readFile(join(path, MANIFEST), 'utf8').catch(() => '');
  return text.includes(FORMAT);
}

/** The runs that `path` is or directly holds. It may hold data as well. */
export async function recordingAt(path: string): Promise<RecordingFolder | undefined> {
  const found = findRecording(path);
  return found && (await isRecorders(found.runs[0])) ? found : undefined;
}

/** A recorder's own files in a folder, at any depth. */
export function recordedFilesIn({ files }: Folder): FolderFile[] {
  const runs = new Set(runsIn(files));
  const isManifest = (name: string): boolean =>
    posix.basename(name) === MANIFEST && runs.has(name.slice(0, -MANIFEST.length));
  return files.filter(({ name }) => PART.test(name) || isManifest(name));
}

/** The paths of the runs among a folder's files. Each ends in a slash, or is empty for its top. */
export function runsIn(files: FolderFile[]): string[] {
  const parts = files.filter(({ name }) => PART.test(name));
  return [...new Set(parts.map(({ name }) => name.replace(PART, '$1')))];
}

/** The folder as it is without the runs in it, whose notes and plots are no data either. */
export function withoutRuns(folder: Folder): Folder {
  const runs = runsIn(folder.files);
  if (runs.length === 0) return folder;
  const files = folder.files.filter(({ name }) => !runs.some((run) => name.startsWith(run)));
  return { ...folder, files };
}
