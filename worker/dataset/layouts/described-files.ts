import { relative } from 'node:path';
import type { Job } from '../../compute/job.ts';
import { treesAround } from './trees.ts';
import { readYolo } from './yolo.ts';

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
