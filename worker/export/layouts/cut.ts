/** What the writer of any layout is given. */
import { InputError } from '../../../protocol/errors.ts';
import type { AnnotatedPicture, AnnotatedSet, PlacedSet } from '../../dataset/layouts/annotated.ts';
import type { FolderFile } from '../../dataset/sources/folder.ts';
import type { Reporting } from '../files/chunks.ts';

export interface SetCut<Set extends AnnotatedSet = AnnotatedSet> extends PlacedSet {
  set: Set;
  /** The pictures to write, in the set's order, each with its boxes' classes now; null for a dropped box. */
  kept: Map<AnnotatedPicture, (string | null)[]>;
}

export interface Cut<Set extends AnnotatedSet = AnnotatedSet> extends Reporting {
  sets: SetCut<Set>[];
  /** The source's classes that go by a new name now, and so keep their numbers. */
  renamed: Map<string, string>;
  /** The other new classes, sorted. */
  added: string[];
  encoding: string | undefined;
}

export function changedSince({ tree }: AnnotatedSet, file: FolderFile): InputError {
  return new InputError(`${tree.describe(file)} has changed since it was opened. Open it again.`);
}

/** Edits name boxes by their positions, so they may be written only into the file that was read. */
export function requireSame(
  set: AnnotatedSet,
  picture: AnnotatedPicture,
  classes: string[],
  edges: number[],
): void {
  if (JSON.stringify([classes, edges]) === JSON.stringify([picture.classes, picture.edges])) return;
  throw changedSince(set, picture.annotation as FolderFile);
}
