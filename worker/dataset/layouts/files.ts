/** Reading the many small files of a layout, and what its readers say alike. */
import type { Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { linesOf } from '../../formats/boxes/lines.ts';
import { decodeText, type SmallText } from '../../formats/boxes/small-text.ts';
import { inBatches } from '../sources/fingerprints.ts';
import type { FolderFile } from '../sources/folder.ts';
import { splitCalled } from '../sources/splits.ts';
import type { AnnotatedPicture } from './annotated.ts';
import { folderOf, type Tree } from './tree.ts';

export async function readText(
  tree: Tree,
  file: FolderFile,
  encoding?: string,
): Promise<SmallText> {
  const bytes = await file.read().catch((error: unknown) => {
    // What a zip says of its damage names the file already.
    if (!(error instanceof InputError) || error.message.endsWith('.')) throw error;
    throw new InputError(
      `${tree.describe(file)}: ${error.message.replace('picture', 'text file')}.`,
    );
  });
  return decodeText(bytes, encoding);
}

/** The classes of a file such as classes.txt, by their numbers. */
export async function namesIn(tree: Tree, file: FolderFile, encoding?: string): Promise<string[]> {
  const lines = linesOf((await readText(tree, file, encoding)).text.trimEnd());
  return lines.map((line, at) => line.trim().normalize() || `${at}`);
}

/** A few at a time, with progress. */
export function readEach<Item, Result>(
  stage: string,
  items: Item[],
  job: Job,
  read: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  let begun = 0;
  return inBatches(items, (item) => {
    if (begun++ % 256 === 0) job.progress(stage, begun / items.length);
    return read(item);
  });
}

/** The split that the outermost such folder above a file is named after. */
export function splitOfPath(name: string): Split | undefined {
  return folderOf(name).split('/').map(splitCalled).find(Boolean);
}

/** As Python sorts paths, but for letters beyond the basic plane. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** A picture for which there is no annotation. */
export function barePicture(file: FolderFile, split: Split): AnnotatedPicture {
  const none = { annotation: undefined, width: 0, height: 0, classes: null, edges: [] };
  return { name: file.name, file, split, ...none };
}

/** `why` finishes "Left out 3 pictures, such as a.jpg,". */
export function leftOut(tree: Tree, pictures: { name: string }[], why: string): string[] {
  if (pictures.length === 0) return [];
  const example = tree.describe(pictures[0]);
  return [`Left out ${counted(pictures.length, 'picture')}, such as ${example}, ${why}.`];
}

/** A picture can be one row only. A trainer that saw it in both would be tested on what it learned. */
export function heldOutToo(tree: Tree, pictures: { name: string }[]): string[] {
  if (pictures.length === 0) return [];
  return [
    `${counted(pictures.length, 'picture is', 'pictures are')} listed for training and for a held-out split too, such as ${tree.describe(pictures[0])}. They count as held out.`,
  ];
}
