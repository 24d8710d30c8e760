/** Makes rows of annotated pictures: a table for each split, and the boxes of them all. */
import { layoutTitles } from '../../../protocol/dataset/boxes.ts';
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { spellBoxes } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import type { Boxes } from '../boxes/boxes.ts';
import { imageColumn } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import { pieceOf, type Piece } from '../sources/piece.ts';
import type { Annotated, AnnotatedPicture, LayoutOptions, PlacedSet } from './annotated.ts';
import { framesOf, sharesIn, shownSize } from './frames.ts';

export interface Detection {
  /** In the order of the splits. */
  pieces: Piece[];
  /** Under the names that the rows give them. */
  files: FolderFile[];
  boxes: Boxes;
  annotated: Annotated;
}

interface Row {
  picture: AnnotatedPicture;
  name: string;
  split: Split;
}

function idColumn(rows: Row[], areNumbers: boolean): Column {
  const [ids, named] = [
    rows.map(({ picture }) => picture.coco?.id ?? null),
    { name: 'image_id', role: 'id' } as const,
  ];
  return areNumbers
    ? { ...named, kind: 'number', values: Float64Array.from(ids, Number) }
    : { ...named, kind: 'text', values: ids };
}

function pieceFor(file: string, split: Split, rows: Row[], idsAreNumbers: boolean): Piece {
  const files = rows.map(({ picture }) => picture.file);
  const advice = files.some(Boolean)
    ? ''
    : ". Open the pictures' folder together with the annotations";
  const pictures = imageColumn(
    'image',
    files,
    () => new InputError(`there is no such file${advice}`),
  );
  const values = rows.map(({ picture: { classes } }) => classes && spellBoxes(classes));
  const columns: Column[] = [
    { ...pictures, values: rows.map(({ name }) => name) },
    { kind: 'text', name: 'label', values, role: 'label', spells: 'json' },
    ...(rows[0].picture.coco ? [idColumn(rows, idsAreNumbers)] : []),
  ];
  const table = { file, rowCount: rows.length, columns, named: true, warnings: [] };
  return pieceOf(table, { split, splitGiven: true, isLabelsFile: false });
}

async function boxesOf(
  sets: PlacedSet[],
  pictures: AnnotatedPicture[],
  { job }: LayoutOptions,
  warnings: string[],
): Promise<Boxes> {
  const [{ layout }] = sets.map(({ set }) => set);
  const frames = layout === 'yolo' ? undefined : await framesOf(pictures, job, warnings);
  const [starts, sizes] = [
    new Int32Array(pictures.length + 1),
    new Int32Array(2 * pictures.length),
  ];
  pictures.forEach(({ edges }, row) => (starts[row + 1] = starts[row] + edges.length / 4));
  const [edges, crowds] = [new Float64Array(4 * starts[pictures.length]), new Set<number>()];
  pictures.forEach((picture, row) => {
    const frame = frames?.get(picture);
    edges.set(frame ? sharesIn(frame, picture.edges) : picture.edges, 4 * starts[row]);
    if (frame) sizes.set(shownSize(frame), 2 * row);
    for (const box of picture.coco?.crowds ?? []) crowds.add(starts[row] + box);
  });
  const classNames = [...new Set(sets.flatMap(({ set }) => set.classNames))];
  return { layout, classNames, starts, edges, sizes, crowds };
}

function missingPictures({ set: { tree, pictures } }: PlacedSet): string[] {
  const missing = pictures.filter(({ file }) => !file);
  if (missing.length === 0) return [];
  const [{ name, annotation }] = missing;
  const source = annotation ? tree.describe(annotation) : tree.name;
  return missing.length === pictures.length
    ? [
        `${source}: the pictures, such as ${name}, were not found. Open their folder together with the annotations.`,
      ]
    : [
        `${counted(missing.length, 'picture is', 'pictures are')} missing, such as ${tree.describe({ name })}.`,
      ];
}

function requireOneLayout(sets: PlacedSet[]): void {
  const [first, odd] = [
    sets[0].set,
    sets.find(({ set }) => set.layout !== sets[0].set.layout)?.set,
  ];
  if (!odd) return;
  throw new InputError(
    `${odd.tree.name || odd.tree.given[0].name} is laid out as ${layoutTitles[odd.layout]}, but the training data as ${layoutTitles[first.layout]}. The splits of a dataset need one layout.`,
  );
}

export async function rowsOf(
  sets: PlacedSet[],
  options: LayoutOptions,
): Promise<Detection & { warnings: string[] }> {
  requireOneLayout(sets);
  const all = sets.flatMap(({ set, split, placeOf }) => {
    // What holds no training split is itself the data to curate, from its first split on.
    const first = splits.find((each) => set.pictures.some((picture) => picture.split === each));
    const hasTraining = sets.some(
      (other) => !other.split && other.set.pictures.some((each) => each.split === 'train'),
    );
    return set.pictures.map((picture): Row => ({
      picture,
      name: placeOf(picture.name),
      split: split ?? (picture.split === first && !hasTraining ? 'train' : picture.split),
    }));
  });
  const bySplit = splits.map((wanted) => all.filter(({ split }) => split === wanted));
  const pictures = bySplit.flat().map(({ picture }) => picture);
  const [{ tree }] = sets.map(({ set }) => set);
  const file =
    tree.name ||
    (tree.isOpen
      ? sets[0].placeOf(tree.given[0].name)
      : `${layoutTitles[sets[0].set.layout]} dataset`);
  const idsAreNumbers = pictures.every(({ coco }) => `${Number(coco?.id)}` === coco?.id);
  const warnings = sets.flatMap((each) => [...each.set.warnings, ...missingPictures(each)]);
  return {
    pieces: bySplit.flatMap((rows, at) =>
      rows.length > 0 ? pieceFor(file, splits[at], rows, idsAreNumbers) : [],
    ),
    files: all.flatMap(({ picture, name }) => (picture.file ? { ...picture.file, name } : [])),
    boxes: await boxesOf(sets, pictures, options, warnings),
    annotated: { sets, pictures, encoding: options.encoding },
    warnings,
  };
}
