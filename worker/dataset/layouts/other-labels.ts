/** Pictures may have boxes and yet be a classification dataset, as ImageNet's are. */
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { isPictureName, pictureTables } from '../pictures/picture-folder.ts';
import type { Given } from '../sources/given.ts';
import { splitNamed } from '../sources/splits.ts';
import type { AnnotatedSet } from './annotated.ts';
import { annotationFilesIn, mayDescribeBoxes } from './first-look.ts';
import { headOf, named, thoseThat } from './signs.ts';

/** Folders that divide a detection dataset, and are no classes. */
const PART =
  /image|^imgs?$|^labels?$|^annotations?$|^segmentation|^masks?$|^voc|^obj_|^(batch|part|set|video|seq|cam)\w*?[-_ ]?\d+$/i;
const FOLDERS = "the folders' names give";
const TABLE_NAME = /\.([ct]sv|jsonl|parquet)$/i;

function classFoldersOf(given: Given[]): string[] {
  if (given.some(({ folder }) => folder?.files.some(({ name }) => /(^|\/)JPEGImages\//.test(name))))
    return [];
  const tables = given.flatMap(({ folder }) => (folder ? pictureTables(folder) : []));
  const names = new Set(
    tables.flatMap(({ table }) => (table.columns.at(1)?.values ?? []) as string[]),
  );
  const classes = [...names].filter((name) => name && !PART.test(name) && !splitNamed(name));
  return classes.length >= 2 && classes.length > names.size / 2 ? classes : [];
}

/** A table of boxes, such as the one that TensorFlow's tutorials make, gives no picture a class. */
async function hasLabelTable(given: Given[]): Promise<boolean> {
  const isOfClasses = (head: string): boolean =>
    /label|class|target|categor|caption|text/i.test(head.split('\n')[0]) &&
    !/x_?min|bbox|boxes/i.test(head.split('\n')[0]);
  const tables = given.flatMap(({ folder }) => named(folder?.files ?? [], TABLE_NAME));
  const hasPictures = async (file: (typeof tables)[number]): Promise<boolean> => {
    const head = await headOf(file);
    return (
      isOfClasses(head) &&
      (head.split(/["',;\t\r\n]/).some(isPictureName) || /^(metadata|labels)\./i.test(file.name))
    );
  };
  const isTable = ({ path, source }: Given): boolean =>
    TABLE_NAME.test(path) && isOfClasses(`${source?.head}`);
  return given.some(isTable) || (await thoseThat(tables, hasPictures)).length > 0;
}

/** What gives the labels whatever the boxes are, such as "a table gives". Those need no reading then. */
export async function otherLabels(
  given: Given[],
  { roles = [] }: OpenOptions,
): Promise<string | undefined> {
  if (roles.some(({ role, column }) => role === 'label' && column !== 'label'))
    return 'another column gives';
  if (given.some(mayDescribeBoxes)) return undefined;
  if (given.some(({ isLabelsFile, folder }) => isLabelsFile && !folder))
    return 'the file of labels gives';
  if (await hasLabelTable(given)) return 'a table gives';
  if (classFoldersOf(given).length === 0) return undefined;
  for (const { folder } of given)
    if (folder && named(await annotationFilesIn(folder), /\.(json|gz|ya?ml)$/i).length > 0)
      return undefined;
  return FOLDERS;
}

/** Where one file describes all the boxes, the folders are classes only if they are named after its. */
export function foldersAsLabels(given: Given[], { classNames }: AnnotatedSet): string | undefined {
  const folders = given.some(mayDescribeBoxes) ? [] : classFoldersOf(given);
  const names = new Set(classNames.map((name) => name.toLowerCase()));
  const repeated = folders.filter((name) => names.has(name.toLowerCase()));
  return repeated.length > folders.length / 2 ? FOLDERS : undefined;
}
