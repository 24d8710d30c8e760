import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { signedFormat } from '../../formats/read.ts';
import { MANIFEST, type RecordingFolder } from '../../formats/recording/folder.ts';
import { openSource, type ByteSource } from '../../formats/source.ts';
import { isZip } from '../../formats/zip.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import { folderInZip, folderOnDisk, type Folder } from './folder.ts';
import type { Origin } from './piece.ts';
import { recordingAt } from './recording-folders.ts';
import { splitNamed } from './splits.ts';

/** A path that the curator gave. A zip has a source and a folder, a picture or an empty .txt neither. */
export interface Given extends Origin {
  path: string;
  name: string;
  source?: ByteSource;
  folder?: Folder;
  /** The recorded runs that a folder is or holds. */
  recording?: RecordingFolder;
}

async function isZippedFolder(source: ByteSource): Promise<boolean> {
  if (/^(npz|xls[xb]|ods|pth?|docx)$/.test(source.extension)) return false;
  return isZip(source) && !(await signedFormat(source));
}

async function contentOf(path: string, job: Job): Promise<Partial<Given>> {
  const kind = await stat(path).catch(() => undefined);
  if (kind?.isDirectory())
    return { folder: await folderOnDisk(path, job), recording: await recordingAt(path) };
  const described = basename(path) === MANIFEST && (await recordingAt(path));
  if (described)
    throw new InputError(`${MANIFEST} only describes a run. Give its folder, ${described.name}.`);
  // An empty label file says that its picture shows nothing.
  if (kind && (isPictureName(path) || (kind.size === 0 && /\.txt$/i.test(path)))) return {};
  const source = await openSource(path);
  return { source, folder: (await isZippedFolder(source)) ? await folderInZip(source) : undefined };
}

/** Each path once, with the part that it has in the dataset. Folders and zips are listed. */
export async function listGiven(paths: string[], options: OpenOptions, job: Job): Promise<Given[]> {
  const { labelsFile, testFiles = [], testLabelsFile, validationFiles = [] } = options;
  const forTest = testFiles.concat(testLabelsFile ?? []);
  const all: Given[] = [];
  for (const path of new Set([...paths.concat(labelsFile ?? []), ...validationFiles, ...forTest])) {
    const given = forTest.includes(path)
      ? 'test'
      : validationFiles.includes(path)
        ? 'validation'
        : undefined;
    const named = splitNamed(basename(path));
    // What the curator has named as one split, no other file is guessed to be.
    const isTaken =
      (named === 'test' ? forTest : named === 'validation' ? validationFiles : []).length > 0;
    all.push({
      path,
      name: basename(path),
      split: given ?? (isTaken ? 'train' : named),
      splitGiven: given !== undefined,
      isLabelsFile: path === labelsFile || path === testLabelsFile,
      ...(await contentOf(path, job)),
    });
  }
  return all;
}
