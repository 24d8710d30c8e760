/** The annotation files that a source's fingerprint covers, so that a project notices their changes. */
import { relative } from 'node:path';
import type { Job } from '../../compute/job.ts';
import type { Folder } from '../sources/folder.ts';
import { cocoFilesIn } from './coco.ts';
import { areVoc, areYolo, named } from './signs.ts';
import { Tree } from './tree.ts';
import { treesAround } from './trees.ts';
import { readYolo } from './yolo.ts';

/** By their content alone, since their pictures may lie in another folder that is given with this one. */
export async function annotationFilesIn({ name, files }: Folder): Promise<{ name: string }[]> {
  const [xml, texts] = [named(files, /\.xml$/i), named(files, /\.txt$/i)];
  const [isVoc, isYolo] = [await areVoc(xml), await areYolo(texts)];
  return [
    ...(await cocoFilesIn(new Tree(name, files))),
    ...(isVoc ? xml : []),
    ...(isVoc || isYolo ? texts : []),
    ...(isYolo ? named(files, /\.(ya?ml|names|labels)$/i) : []),
  ];
}

/** For a data.yaml that is given by itself: it, and its lists and labels, by their paths from it. */
export async function filesDescribedBy(
  path: string,
  job: Job,
): Promise<{ name: string }[] | undefined> {
  const [tree] = treesAround([path]);
  const set = await readYolo(tree, { job }).catch(() => undefined);
  const files = set && [
    ...tree.given,
    ...set.places.map(({ name }) => tree.file(name)),
    ...set.pictures.flatMap(({ file, annotation }) => [file, annotation]),
  ];
  return files?.flatMap((file) => (file?.path ? { name: relative(path, file.path) } : []));
}
