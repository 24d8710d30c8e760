/** Pictures may have boxes and yet be a classification dataset, as ImageNet's are. */
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { isPictureName, pictureTables } from '../pictures/picture-folder.ts';
import type { Given } from '../sources/given.ts';
import { splitNamed } from '../sources/splits.ts';
import type { AnnotatedSet } from './annotated.ts';
import { mayDescribeBoxes } from './first-look.ts';
import { headOf, named, thoseThat } from './signs.ts';

/** Folders that divide a detection dataset, and are no classes. */
const PART =
  /image|^imgs?$|^labels?$|^annotations?$|^segmentation|^masks?$|^voc|^obj_|^(batch|part|set|video|seq|cam)\w*?[-_ ]?\d+$/i;
const TABLE_NAME = /\.([ct]sv|jsonl|parquet)$/i;

function classFoldersOf(given: Given[]): string[] {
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

/**
 * What gives the labels in place of a set's boxes, as the subject of a sentence; undefined if nothing
 * does. Without a set, whether that holds whatever the boxes are, so that faults in them do not matter.
 */
export function hasOtherLabels(
  given: Given[],
  { roles = [] }: OpenOptions,
): (set: AnnotatedSet | undefined) => Promise<string | undefined> {
  return async (set) => {
    if (given.some(mayDescribeBoxes)) return undefined;
    if (given.some(({ isLabelsFile, folder }) => isLabelsFile && !folder))
      return 'the lines of --labels';
    const folders = classFoldersOf(given);
    const isDeclared =
      set?.isDeclared ??
      given.some(({ folder }) => named(folder?.files ?? [], /\.(json|ya?ml)$/i).length > 0);
    const names = new Set(set?.classNames.map((name) => name.toLowerCase()));
    const repeated = folders.filter((name) => names.has(name.toLowerCase())).length;
    if (folders.length > 0 && (!isDeclared || repeated > folders.length / 2))
      return "the folders' names";
    const isChosen = roles.some(({ role, column }) => role === 'label' && column !== 'label');
    return (isChosen || !isDeclared) && (await hasLabelTable(given)) ? "a table's rows" : undefined;
  };
}
