/** Which files make up a recorder's folder. docs/recordings.md has the format. */
import { readdirSync, statSync, type BigIntStats, type Dirent } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export const MANIFEST = 'recording.json';
export const EMBEDDINGS = 'embeddings';

const PART_NAME = /^epoch-(\d{1,15})-rank-(\d{1,15})-part-(\d{1,15})\.npz$/;

export interface PartFile {
  path: string;
  /** For messages, such as "run/epoch-0003-rank-0-part-0000.npz". */
  file: string;
  epoch: number;
  rank: number;
  part: number;
}

export interface RunFolder {
  path: string;
  /** For messages, such as "run" or "runs/seed-1". */
  name: string;
}

export interface RecordingFolder extends RunFolder {
  /** The folder itself, or else its subfolders that are recordings, by name. */
  runs: RunFolder[];
}

export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** The recording that `given` is, or whose recording.json it is. Undefined for anything else. */
export function findRecording(given: string): RecordingFolder | undefined {
  const isManifest = basename(given) === MANIFEST && statOf(given)?.isFile();
  const path = resolve(isManifest ? dirname(given) : given);
  const whole = { path, name: basename(path) };
  const isRun = (run: RunFolder): boolean => Boolean(statOf(join(run.path, MANIFEST))?.isFile());
  if (isRun(whole)) return { ...whole, runs: [whole] };
  const runs = entriesOf(path)
    .filter((entry) => !entry.isFile() && !entry.name.startsWith('.'))
    .map(({ name }) => ({ path: join(path, name), name: `${whole.name}/${name}` }))
    .filter(isRun);
  return runs.length > 0 ? { ...whole, runs } : undefined;
}

/** The parts of a run, or of a folder inside it, in the order in which a later one overrules. */
export function partFiles(run: RunFolder, inside = ''): PartFile[] {
  const parts = entriesOf(join(run.path, inside)).flatMap(({ name }): PartFile[] => {
    const [epoch, rank, part] = PART_NAME.exec(name)?.slice(1).map(Number) ?? [];
    const file = [run.name, inside, name].filter(Boolean).join('/');
    return epoch === undefined
      ? []
      : [{ path: join(run.path, inside, name), file, epoch, rank, part }];
  });
  return parts.sort((a, b) => a.epoch - b.epoch || a.part - b.part || a.rank - b.rank);
}

/** The files that its signals come from, as paths inside it with `/`. Embeddings are not among them. */
export function signalFiles({ name, runs }: RecordingFolder): string[] {
  return runs
    .flatMap((run) => [`${run.name}/${MANIFEST}`, ...partFiles(run).map(({ file }) => file)])
    .map((file) => file.slice(name.length + 1));
}
