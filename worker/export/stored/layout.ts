import { listed, quoted } from '../../../protocol/words.ts';
import { distinct } from '../../formats/records/columns/build.ts';
import { jsonOf } from '../../formats/records/value.ts';
import type { Column, ImageColumn } from '../../formats/table.ts';
import type { Reporting } from '../files/chunks.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { RECIPE_KEY } from '../recipe.ts';
import type { Exportable } from '../subset/exportable.ts';
import { lackingColumns, type SourceFile } from '../subset/source-files.ts';
import { withSourceValues } from '../subset/source-values.ts';
import { fieldsOf } from '../writers/fields.ts';
import { classNamesAt, featureAt, forOtherRows, withClassNames } from './metadata.ts';
import type { Metadata } from './metadata.ts';
import { relabellingOf, type Relabelling } from './relabelling.ts';
import type { StoredField, StoredReader, StoredSchema } from './stored-file.ts';

/** A field that is copied from the files. */
export interface CopiedField {
  /** Its position in each file, or -1 where a file lacks it and its rows are null. */
  positions: number[];
  /** For the field itself, or for members of it. */
  relabellings?: Relabelling[];
}

/** What an export that is cut from Parquet or Arrow files consists of. */
export interface Layout {
  files: SourceFile[];
  /** In order. A number is the position of a field among those that `built` makes. */
  fields: (CopiedField | number)[];
  /** What has to be encoded: columns that the files lack, or whose type could not be kept. */
  built: Column[];
  /** Those of `built` whose pictures go into the file. */
  pictures: ImageColumn[];
  metadata: Metadata;
}

/** A field of the export, under the dataset's name for it, as the first file that has it types it. */
interface Shared extends CopiedField {
  name: string;
  field: StoredField;
  metadata: Metadata;
  isUniform: boolean;
}

function topName({ name, path }: Column): string {
  return path?.[0] ?? name;
}

function sharedFields(schemas: StoredSchema[]): Shared[] {
  const namesIn = schemas.map(({ fields }) => distinct(fields.map(({ name }) => name)));
  const places = namesIn.map((names) => new Map(names.map((name, at) => [name, at])));
  return Array.from(new Set(namesIn.flat()), (name) => {
    const positions = places.map((place) => place.get(name) ?? -1);
    const found = schemas.flatMap(({ fields, metadata }, at) =>
      positions[at] < 0 ? [] : [{ field: fields[positions[at]], metadata }],
    );
    // The same integers mean other classes under other names.
    const typeOf = ({ field, metadata }: (typeof found)[number]): string => {
      const feature = jsonOf(featureAt(metadata, [field.name]) ?? null);
      return field.signature + (feature.includes('"ClassLabel"') ? feature : '');
    };
    const isUniform =
      (found.length === 1 || new Set(found.map(typeOf)).size === 1) &&
      (found.length === schemas.length || found[0].field.nullable);
    return { name, positions, ...found[0], isUniform };
  });
}

/** Undefined, with a warning, for files that cannot be cut. `rows` are all that will be written. */
export async function layoutOf(
  source: Exportable,
  files: SourceFile[],
  reader: StoredReader,
  rows: Int32Array,
  extra: Column[],
  { job, warnings }: Reporting,
): Promise<Layout | undefined> {
  const schemas: StoredSchema[] = [];
  for (const file of files) {
    const schema = await reader.schemaOf(file, job);
    if (new Set(schema.fields.map(({ name }) => name)).size < schema.fields.length) {
      warnings.push(
        `${file.file} has columns of the same name, so all have the names and types that Winnow read them as.`,
      );
      return undefined;
    }
    schemas.push(schema);
  }
  const shared = sharedFields(schemas);
  const retyped = shared.filter(({ isUniform }) => !isUniform).map(({ name }) => name);
  if (retyped.length > 0) {
    warnings.push(
      `The files differ in the type of ${listed(retyped.map((name) => quoted(name)))}, which got the type that Winnow read.`,
    );
  }
  // A file that takes a key from its folder's name has no values of it to copy.
  for (const field of shared) {
    if (!field.isUniform || !files.some((file) => file.partitionKeys?.includes(field.name)))
      continue;
    field.isUniform = false;
    retyped.push(field.name);
  }

  let { metadata } = schemas[0];
  const [{ corrections }, floats] = [source, new Set<Column>()];
  for (const corrected of corrections?.columns ?? []) {
    const { replaced } = corrected;
    const holder = replaced && shared.find(({ name }) => name === topName(replaced));
    if (!corrections || !replaced || !holder?.isUniform) continue;
    const path = [holder.field.name, ...(replaced.path?.slice(1) ?? [])];
    const [type, names] = [holder.field.leafAt(path.slice(1)), classNamesAt(holder.metadata, path)];
    const relabelling = type && relabellingOf(source, corrected, path, type, names);
    const isWithoutPlace = (file: SourceFile, at: number): boolean =>
      holder.positions[at] < 0 &&
      [...(relabelling?.values.keys() ?? [])].some(
        (row) => row >= file.firstRow && row < file.firstRow + file.rowCount,
      );
    if (relabelling && !files.some(isWithoutPlace)) {
      (holder.relabellings ??= []).push(relabelling);
      if (relabelling.classNames) metadata = withClassNames(metadata, path, relabelling.classNames);
    } else {
      retyped.push(holder.name);
      if (type?.kind === 'float' && corrected.cells) floats.add(corrected.column);
      if (corrections.before.classNames.length > 0) warnings.push(corrected.misfit);
    }
  }
  metadata = new Map(forOtherRows(metadata, retyped));
  metadata.delete(RECIPE_KEY);

  const restored = retyped.length > 0 ? await withSourceValues(source, files, rows, job) : [];
  // Read again, a multi-hot row of floats would pass for integers.
  const rebuilt = restored
    .map((column, at) => (floats.has(source.columns[at]) ? source.columns[at] : column))
    .filter((column) => retyped.includes(topName(column)));
  const built = [...rebuilt, ...lackingColumns(source), ...extra];
  const builtNames = [...fieldsOf(built).keys()];
  const inPlace = shared.flatMap<CopiedField | number>((field) => {
    if (!retyped.includes(field.name)) return [field];
    return builtNames.includes(field.name) ? [builtNames.indexOf(field.name)] : [];
  });
  const appended = builtNames.map((_, at) => at).filter((at) => !inPlace.includes(at));
  const pictures = columnsWithoutFiles({ ...source, columns: built });
  return { files, fields: [...inPlace, ...appended], built, pictures, metadata };
}
