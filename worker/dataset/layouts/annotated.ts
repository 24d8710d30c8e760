/** What the reader of any layout gives, and what an export in that layout starts from. */
import type { BoxLayout } from '../../../protocol/dataset/boxes.ts';
import type { Split } from '../../../protocol/dataset/dataset.ts';
import type { Job } from '../../compute/job.ts';
import type { CocoCategory } from '../../formats/boxes/coco.ts';
import type { TextFile } from '../../formats/text.ts';
import type { FolderFile } from '../sources/folder.ts';
import type { Tree } from './tree.ts';

export interface AnnotatedPicture {
  /** Its path in the tree, or where it is missing, the path that it should have. */
  name: string;
  file: FolderFile | undefined;
  split: Split;
  /** The file that holds its boxes. */
  annotation: FolderFile | undefined;
  /** As the annotation gives them; 0 where it does not. */
  width: number;
  height: number;
  /** The class of each box. Null for a picture that nobody has annotated. */
  classes: string[] | null;
  /** Left, top, right and bottom of each box: shares in YOLO, and otherwise pixels from the corner. */
  edges: number[];
  /** Its id, and the positions of its entries in the file's lists and of its crowds among its boxes. */
  coco?: { id: string; image: number; annotations: number[]; crowds: number[] };
}

interface Common {
  layout: BoxLayout;
  tree: Tree;
  /** Within a split, in the order of their rows. */
  pictures: AnnotatedPicture[];
  classNames: string[];
  warnings: string[];
}

export interface CocoFile {
  file: FolderFile;
  text: TextFile;
  /** The file's stamp when it was read. */
  stamp: string;
  categories: CocoCategory[];
}

export interface CocoSet extends Common {
  layout: 'coco';
  files: CocoFile[];
}

export interface VocSet extends Common {
  layout: 'voc';
}

/** A folder of a split's pictures, or a file that lists them. */
export interface YoloPlace {
  split: Split;
  name: string;
  /** For a list: the picture that each of its lines names, if it names one. */
  lines?: (string | undefined)[];
}

export interface YoloSet extends Common {
  layout: 'yolo';
  /** By class number. */
  names: string[];
  config: FolderFile | undefined;
  /** Such as classes.txt. */
  nameFiles: FolderFile[];
  places: YoloPlace[];
  isPose: boolean;
}

/** The detection data of one tree. */
export type AnnotatedSet = CocoSet | VocSet | YoloSet;

export interface LayoutOptions {
  job: Job;
  encoding?: string;
  /** The training data, for a split that was given apart from it. */
  main?: AnnotatedSet;
  /** Finds a file such as data.yaml that lies above the folder that was given. */
  above?: Tree;
}

/** A set as part of a dataset. */
export interface PlacedSet {
  set: AnnotatedSet;
  /** Where the curator gave it as one split. */
  split: Split | undefined;
  /** A path of its tree as a path of the dataset, and so of an export. */
  placeOf(name: string): string;
}

export interface Annotated {
  sets: PlacedSet[];
  /** By source row. */
  pictures: AnnotatedPicture[];
  encoding: string | undefined;
}
