/** Pascal VOC's splits: train.txt, val.txt and test.txt, in ImageSets or at the top. */
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import { linesOf } from '../../formats/boxes/lines.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import { splitCalled } from '../sources/splits.ts';
import type { AnnotatedPicture, LayoutOptions, VocSet } from './annotated.ts';
import { heldOutToo, leftOut, readText, splitOfPath } from './files.ts';
import { baseOf, folderOf, isWithin, stemOf, type Tree } from './tree.ts';

const LIST = /^(?:(.*)\/)?ImageSets\/(?:Main\/)?([^/]+)\.txt$|^(?:(.*)\/)?([^/]+)\.txt$/i;

/** What a line of ImageSets names: a stem, perhaps in folders, with an extension or before a flag. */
function listedStem(line: string): string {
  const name = baseOf(
    line
      .replace(/\s+-?\d+\s*$/, '')
      .trim()
      .replaceAll('\\', '/'),
  );
  return (isPictureName(name) || /\.xml$/i.test(name) ? stemOf(name) : name).normalize();
}

/** Finds the picture of a line, which some lists follow with a flag and some names with a number. */
export function lineFinder(pictures: AnnotatedPicture[]): (line: string) => AnnotatedPicture[] {
  const byStem = new Map<string, AnnotatedPicture[]>();
  for (const picture of pictures) {
    const stem = stemOf((picture.annotation ?? picture).name).normalize();
    if (!byStem.get(stem)?.push(picture)) byStem.set(stem, [picture]);
  }
  return (line) => {
    const found = byStem.get(line.trim().normalize()) ?? byStem.get(listedStem(line)) ?? [];
    const folder = folderOf(line.trim().replaceAll('\\', '/'));
    const isThere = ({ name }: AnnotatedPicture): boolean =>
      `/${folderOf(name)}`.endsWith(`/${folder}`);
    return found.length > 1 && found.some(isThere) ? found.filter(isThere) : found;
  };
}

/** The files that list splits, by the folder whose pictures they divide. */
export function splitLists(tree: Tree): Map<string, { file: FolderFile; word: string }[]> {
  const lists = new Map<string, { file: FolderFile; word: string }[]>();
  for (const file of tree.given) {
    const [, above, own, folder, loose] = LIST.exec(file.name) ?? [];
    const [root, word] = [above ?? folder ?? '', (own ?? loose ?? '').toLowerCase()];
    if (/(^|\/)ImageSets\//i.test(root) || !(word === 'trainval' || splitCalled(word))) continue;
    lists.set(root, [...(lists.get(root) ?? []), { file, word }]);
  }
  return lists;
}

/** In the order of the lists. trainval.txt is no split, but stands in for a missing train.txt. */
export async function divided(
  set: VocSet,
  { encoding }: LayoutOptions,
): Promise<AnnotatedPicture[]> {
  const { tree, warnings } = set;
  let rest = set.pictures;
  const rows: AnnotatedPicture[][] = [];
  for (const [root, lists] of [...splitLists(tree)].sort(([a], [b]) => b.length - a.length)) {
    const own = rest.filter(({ name }) => isWithin(name, root));
    const [find, given, twice] = [lineFinder(own), new Map<AnnotatedPicture, Split>(), new Set()];
    const hasTrain = lists.some(({ word }) => splitCalled(word) === 'train');
    const splitOf = (word: string): Split | undefined =>
      word === 'trainval' && !hasTrain ? 'train' : splitCalled(word);
    let listsTraining = false;
    for (const split of splits.toReversed()) {
      for (const { file, word } of lists.filter((list) => splitOf(list.word) === split)) {
        const lines = linesOf((await readText(tree, file, encoding)).text).filter((line) =>
          line.trim(),
        );
        const unknown = lines.filter((line) => find(line).length === 0);
        if (unknown.length > 0) {
          warnings.push(
            `${tree.describe(file)}: ${counted(unknown.length, 'line names', 'lines name')} no picture and no annotation, such as ${listedStem(unknown[0])}.`,
          );
        }
        listsTraining ||= split === 'train' && unknown.length < lines.length;
        for (const picture of lines.flatMap(find)) {
          if (!given.has(picture)) given.set(picture, split);
          else if (split === 'train' && word !== 'trainval' && given.get(picture) !== split)
            twice.add(picture);
        }
      }
    }
    // A set that lies in a folder called test is that split, whatever its own lists say.
    for (const [picture, split] of given) picture.split = splitOfPath(`${root}/`) ?? split;
    const unlisted = new Set(listsTraining ? own.filter((picture) => !given.has(picture)) : []);
    const isIn = (picture: AnnotatedPicture): boolean =>
      given.has(picture) || unlisted.has(picture);
    warnings.push(
      ...heldOutToo(
        tree,
        own.filter((picture) => twice.has(picture)),
      ),
    );
    warnings.push(...leftOut(tree, [...unlisted], 'which no split lists'));
    rows.push([...given.keys()]);
    rest = rest.filter((picture) => !isIn(picture));
  }
  return rows.flat().concat(rest);
}
