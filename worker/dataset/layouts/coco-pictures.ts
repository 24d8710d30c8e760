/** A COCO file names its pictures, but not the folder that those names start from. */
import type { Split } from '../../../protocol/dataset/dataset.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import { amongFiles, tailsOf } from '../pictures/picture-paths.ts';
import type { FolderFile } from '../sources/folder.ts';
import type { AnnotatedPicture } from './annotated.ts';
import { splitOfPath } from './files.ts';
import { spread } from './signs.ts';
import { baseOf, folderOf, inside, isWithin, pathFrom, stemOf, type Tree } from './tree.ts';

const SAMPLED_NAMES = 40;

interface Seeker {
  file: FolderFile;
  split: Split | undefined;
  /** The pictures of the files that were read before it. */
  taken: Set<FolderFile | undefined>;
}

interface Finder {
  folder: string;
  find(path: string): FolderFile | undefined;
}

/** Splits often number their pictures alike, so the likeliest folder is asked first. */
function foldersFor(tree: Tree, { file, split }: Seeker): string[] {
  const [own, stem] = [folderOf(file.name), stemOf(file.name)];
  const merit = (folder: string): number => {
    const theirs = splitOfPath(`${folder}/`);
    const isOurs = isWithin(folder, own);
    const isNear = isWithin(folder, folderOf(own));
    return (
      (split && theirs && theirs !== split ? -16 : 0) +
      (folder !== '' && stem.endsWith(baseOf(folder)) ? 8 : 0) +
      (theirs === split ? 4 : 0) +
      (isOurs ? 2 : 0) +
      Number(isNear)
    );
  };
  const ranked = tree.folders().map((folder) => ({ folder, merit: merit(folder) }));
  return ranked.sort((a, b) => b.merit - a.merit).map(({ folder }) => folder);
}

/** By whole names; by their ends, since tools write paths of their own machines; then anywhere. */
function* findersFor(tree: Tree, seeker: Seeker): Generator<Finder> {
  const { split, taken } = seeker;
  const fitting = (found: FolderFile | undefined): FolderFile | undefined => {
    if (!found || !isPictureName(found.name)) return undefined;
    const theirs = splitOfPath(found.name);
    return split && theirs && theirs !== split && taken.has(found) ? undefined : found;
  };
  const folders = foldersFor(tree, seeker);
  for (const endsOf of [(path: string) => [path], tailsOf]) {
    for (const folder of folders) {
      const found = (path: string): (FolderFile | undefined)[] =>
        endsOf(path).map((end) => tree.file(inside(folder, end)));
      yield { folder, find: (path) => fitting(found(path).find(Boolean)) };
    }
  }
  if (tree.isOpen) return;
  const among = amongFiles(tree.given.filter(fitting))('');
  yield { folder: '', find: among };
}

/** For each name. A name never leads out of the tree: it is only ever looked up among its files. */
export function findPictures(
  tree: Tree,
  seeker: Seeker,
  fileNames: string[],
): Pick<AnnotatedPicture, 'name' | 'file'>[] {
  const paths = fileNames.map((name) => pathFrom('', name).replace(/^(\.\.\/)+/, ''));
  const sample = spread(paths, SAMPLED_NAMES);
  let best: Finder & { hits: number } = { folder: '', find: () => undefined, hits: 0 };
  for (const finder of findersFor(tree, seeker)) {
    const hits = sample.filter((path) => finder.find(path)).length;
    if (hits > best.hits) best = { ...finder, hits };
    if (hits === sample.length) break;
  }
  return paths.map((path) => {
    const file = best.find(path);
    return { name: file?.name ?? inside(best.folder, path), file };
  });
}
