import { posix } from 'node:path';
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import type { RecordingFolder } from '../../formats/recording/folder.ts';
import { openSource, type ByteSource } from '../../formats/source.ts';
import { annotationFilesIn, mayHoldBoxes } from '../layouts/first-look.ts';
import type { Reading } from '../layouts/read.ts';
import { CONFIG_NAME } from '../layouts/signs.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import { fingerprinter, type Fingerprinter } from './fingerprints.ts';
import { fileOnDisk, type Folder, type FolderFile } from './folder.ts';
import { listGiven, type Given } from './given.ts';
import { partitionOf } from './partitions.ts';
import type { Origin } from './piece.ts';
import { recordedFilesIn, runsIn, withoutRuns } from './recording-folders.ts';
import { splitCalled, splitNamed } from './splits.ts';

export interface DataFile extends Origin {
  source: ByteSource;
  /** For one that was found in a folder rather than named: where in it. */
  foundIn?: string;
}

/** What a list of paths comes to, before any table is read. */
export interface Inputs extends Omit<Reading, 'rest'> {
  files: DataFile[];
  pictureFolders: (Origin & { folder: Folder })[];
  recordings: (Origin & RecordingFolder)[];
  fingerprints: Fingerprinter[];
}

const DATA_NAME =
  /(\.(np[yz]|safetensors|[ct]sv|txt|data|jsonl?|ndjson|parquet|arrow|feather|xlsx|arff|(lib)?svm)|idx\d-ubyte)(\.gz)?$/i;
/** Models and caches go by these names too, so in a folder such a file has more to show. */
const CONTAINER_NAME = /\.(pth?|h5|hdf5|mat|vec)(\.gz)?$/i;
const MODEL_NAME = /model|weight|checkpoint|ckpt|epoch|best|pretrained|optimi[sz]er|args/i;
const PAPERWORK =
  /^(readme|licen[cs]e|copying|citation|requirements|dataset_(infos?|dict)|state|sample_?submission|(\w+_)?config)\b|^cache-/i;
const TELLING_NAME = /label|target|meta|train|test|val|data|feature|^[xy]\b/i;
const MOST_FILES_BESIDE_PICTURES = 20;

/** Hive and Athena give their files no extension. Markers such as _SUCCESS have none either. */
function isBarePartitionFile(name: string): boolean {
  const { dir, base } = posix.parse(name);
  return /^\d[^.]*$/.test(base) && partitionOf(dir).size > 0;
}

export function dataFilesIn({ files }: Folder): FolderFile[] {
  const hasPictures = files.some(({ name }) => isPictureName(name));
  const own = files.filter(({ name }) => !PAPERWORK.test(posix.basename(name)));
  const plain = own.filter(({ name }) => DATA_NAME.test(name) || isBarePartitionFile(name));
  const containers = own.filter(({ name }) => CONTAINER_NAME.test(name) && !hasPictures);
  const isTelling = ({ name }: FolderFile): boolean =>
    /emb|vec/i.test(posix.parse(name).name) || TELLING_NAME.test(posix.basename(name));
  const found = plain.concat(
    containers.filter(
      (file) =>
        !MODEL_NAME.test(posix.basename(file.name)) && (plain.length === 0 || isTelling(file)),
    ),
  );
  found.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  // Many small files beside pictures are their captions or boxes, one file each.
  if (hasPictures && found.length > MOST_FILES_BESIDE_PICTURES)
    return found.filter(({ name }) => !/\.(txt|json)$/i.test(name));
  // Beside other data a .txt file is as likely to be a note or an export, unless its name says not.
  const telling = found.filter(
    ({ name }) => !/\.txt$/i.test(name) || TELLING_NAME.test(posix.basename(name)),
  );
  return telling.length > 0 || hasPictures ? telling : found;
}

function picturesIn({ files }: Folder): FolderFile[] {
  return files.filter(({ name }) => isPictureName(name));
}

/** A folder's pictures and data files, apart from the recorded runs in it. */
export function dataIn(folder: Folder): FolderFile[] {
  const rest = withoutRuns(folder);
  return [...picturesIn(rest), ...dataFilesIn(rest)];
}

/** The files of a folder that make up its dataset. */
export function filesUsedIn(folder: Folder): FolderFile[] {
  const data = dataIn(folder);
  return data.length > 0 ? data : recordedFilesIn(folder);
}

async function addFolder(inputs: Inputs, whole: Folder, origin: Origin): Promise<void> {
  const [folder, [run]] = [withoutRuns(whole), runsIn(whole.files)];
  const [pictures, files] = [picturesIn(folder), dataFilesIn(folder)];
  if (pictures.length + files.length === 0) {
    const advice =
      ' It holds a recorded training run: give the folder of that run itself, unzipped.';
    throw new InputError(
      `${folder.name}: there are no pictures and no data files in it.${run === undefined ? '' : advice}`,
    );
  }
  if (run !== undefined)
    inputs.warnings.push(
      `${folder.name}/${run} is a recorded training run, and is not read as data.`,
    );
  if (pictures.length > 0)
    inputs.pictureFolders.push({ ...origin, folder: { ...folder, files: pictures } });
  for (const file of files) {
    const { dir, base } = posix.parse(file.name);
    const named = splitNamed(base) ?? dir.split('/').map(splitCalled).findLast(Boolean);
    const split = origin.splitGiven ? origin.split : (named ?? origin.split);
    inputs.files.push({ ...origin, split, source: await file.source(), foundIn: dir });
  }
}

/** `filesUsedIn` a folder, with any files of boxes; for a data.yaml, those that it leads to. */
export async function watchedFiles(
  { path, folder }: Pick<Given, 'path' | 'folder'>,
  job: Job,
): Promise<{ name: string }[] | undefined> {
  if (folder) return [...new Set([...filesUsedIn(folder), ...(await annotationFilesIn(folder))])];
  if (!CONFIG_NAME.test(path)) return undefined;
  return (await import('../layouts/described-files.ts')).filesDescribedBy(path, job);
}

async function boxesAmong(given: Given[], options: OpenOptions, job: Job): Promise<Reading> {
  const isWanted = (options.task ?? 'detection') === 'detection' && (await mayHoldBoxes(given));
  if (!isWanted) return { rest: given, warnings: [] };
  return (await import('../layouts/read.ts')).readDetection(given, options, job);
}

export async function findInputs(paths: string[], options: OpenOptions, job: Job): Promise<Inputs> {
  const [given, fingerprints] = [await listGiven(paths, options, job), [] as Fingerprinter[]];
  for (const each of given) {
    const isZip = each.source && each.folder;
    fingerprints.push(
      await fingerprinter(each.path, isZip ? undefined : await watchedFiles(each, job)),
    );
  }
  const { rest, ...boxes } = await boxesAmong(given, options, job);
  const inputs: Inputs = { files: [], pictureFolders: [], recordings: [], fingerprints, ...boxes };
  const loose: FolderFile[] = [];
  for (const { path, name, source, folder, recording, ...origin } of rest) {
    const isRun = recording?.runs[0].path === recording?.path;
    if (folder && recording && (isRun || dataIn(folder).length === 0)) {
      // A run called "train" or "eval" is not thereby a split.
      const split = origin.splitGiven ? origin.split : undefined;
      inputs.recordings.push({ ...recording, ...origin, split });
    } else if (folder) await addFolder(inputs, folder, origin);
    else if (isPictureName(path)) loose.push(fileOnDisk(path, name));
    else inputs.files.push({ ...origin, source: source ?? (await openSource(path)) });
  }
  if (loose.length > 0) {
    inputs.pictureFolders.push({
      folder: { name: 'Pictures', files: loose },
      split: undefined,
      splitGiven: false,
      isLabelsFile: false,
    });
  }
  return inputs;
}
