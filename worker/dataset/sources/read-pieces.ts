import { existsSync, lstatSync, realpathSync } from 'node:fs';
import type { OpenOptions, Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { readTables } from '../../formats/read.ts';
import type { Table } from '../../formats/table.ts';
import { withVectorCells } from '../../formats/vector-text.ts';
import { pictureTables } from '../pictures/picture-folder.ts';
import { amongFiles, besideTable, withPictures } from '../pictures/picture-paths.ts';
import { withAnnotations } from './annotations.ts';
import type { DataFile, Inputs } from './inputs.ts';
import { beside, matchRows } from './join.ts';
import { partitionOf, withPartition } from './partitions.ts';
import { pieceOf, type Piece, type SourceColumn } from './piece.ts';
import { splitNamed } from './splits.ts';
import { stack } from './stack.ts';

type Found = Piece & { wasNamed: boolean; namesPictures: boolean };

const METADATA_NAME = /meta|label|train|test/i;

function imageColumnOf({ columns }: Piece): SourceColumn {
  return columns.find(({ kind }) => kind === 'image') as SourceColumn;
}

/** The pictures of a table that is reached by a link may lie beside either end of it. */
function placesOf(path: string): string[] {
  return existsSync(path) && lstatSync(path).isSymbolicLink() ? [path, realpathSync(path)] : [path];
}

/** The largest file of a split first: its row count settles what a bare list leaves open. */
async function readFiles(
  inputs: Inputs,
  options: OpenOptions,
  job: Job,
  warnings: string[],
): Promise<Map<DataFile, Table[]>> {
  const { encoding, decimal, header, sheet } = options;
  const sizeOf = ({ source, isLabelsFile }: DataFile): number =>
    isLabelsFile ? -1 : (source.size ?? source.head.length ** 2);
  const rowsOfSplit = new Map<Split, number>();
  const tables = new Map<DataFile, Table[]>();
  for (const file of inputs.files.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
    const split = file.split ?? 'train';
    const expectedRows = rowsOfSplit.get(split) ?? inputs.pictureFolders[0]?.folder.files.length;
    try {
      const read = await readTables(file.source, {
        job,
        encoding,
        decimal,
        header,
        sheet,
        expectedRows,
      });
      const filled = read.filter(({ rowCount, columns }) => rowCount > 0 && columns.length > 0);
      if (filled.length === 0) throw new InputError(`${file.source.file}: the file has no rows.`);
      const complete = (table: Table): Table =>
        withPartition(withAnnotations(withVectorCells(table)), file.foundIn ?? '');
      tables.set(file, filled.map(complete));
      if (!rowsOfSplit.has(split)) rowsOfSplit.set(split, filled[0].rowCount);
    } catch (error) {
      const isIncidental =
        file.foundIn !== undefined &&
        inputs.pictureFolders.length > 0 &&
        !METADATA_NAME.test(file.source.stem);
      if (!(error instanceof InputError)) throw error;
      // The files of different partitions often have one name.
      if (!isIncidental && partitionOf(file.foundIn ?? '').size > 0)
        throw new InputError(`${file.foundIn}: ${error.message}`);
      if (!isIncidental) throw error;
      warnings.push(`Left out: ${error.message}`);
    }
  }
  return tables;
}

/** Settles which gives the rows: the pictures, or a table that lists them. */
function reconcile(pictures: Piece[], tables: Found[], warnings: string[]): Piece[] {
  const listing = tables.filter(({ namesPictures }) => namesPictures);
  const total = pictures.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const fits = ({ rowCount }: Piece): boolean =>
    rowCount === total || [...pictures, ...listing].some((each) => each.rowCount === rowCount);
  if (listing.length === 0 && tables.some((each) => !each.wasNamed && each.rowCount > 10 * total)) {
    warnings.push(
      `${pictures[0].file}: its ${counted(total, 'picture')} belong to no row, and were left out.`,
    );
    return tables;
  }
  const others = tables.filter((piece) => {
    if (piece.namesPictures) return false;
    if (piece.wasNamed || fits(piece) || /^(metadata|labels)\./i.test(piece.file)) return true;
    warnings.push(
      `${piece.file} has ${counted(piece.rowCount, 'row')} and names none of the ${counted(total, 'picture')}, so it was left out.`,
    );
    return false;
  });
  if (listing.length === 0) return [...pictures, ...others];

  const hasClassFolders = pictures.some(({ columns }) => columns.length > 1);
  if (!hasClassFolders) {
    const named = new Set(listing.flatMap((piece) => imageColumnOf(piece).values as string[]));
    const unnamed = pictures
      .flatMap((piece) => imageColumnOf(piece).values as string[])
      .filter((name) => !named.has(name));
    if (unnamed.length > 0)
      warnings.push(
        `${listing[0].file} does not name ${counted(unnamed.length, 'picture')}, such as ${unnamed[0]}, which are left out.`,
      );
    return [...listing, ...others];
  }
  const details = stack(listing);
  const key = imageColumnOf(details);
  const described = pictures.map((piece) => {
    const { rows } = matchRows(piece, imageColumnOf(piece), details, key);
    const columns = details.columns.filter((column) => column !== key);
    // A label in the table is more deliberate than a folder's name.
    const hasLabel = columns.some(({ name }) => name === 'label');
    const own = piece.columns.map((column) =>
      hasLabel && column.name === 'label' && !column.role ? { ...column, name: 'folder' } : column,
    );
    return beside({ ...piece, columns: own }, { ...details, columns }, rows);
  });
  return [...described, ...others];
}

/** Reads every input. What is assumed or passed over is added to `warnings`. */
export async function readPieces(
  inputs: Inputs,
  options: OpenOptions,
  job: Job,
  warnings: string[],
): Promise<Piece[]> {
  const pictures = inputs.pictureFolders.flatMap(({ folder, ...origin }) =>
    pictureTables(folder).map(({ table, split }) => {
      warnings.push(...table.warnings);
      return pieceOf(table, { ...origin, split: split ?? origin.split });
    }),
  );
  pictures.push(...(inputs.detection?.pieces ?? []));
  const amongPictures = amongFiles(
    inputs.detection?.files ?? inputs.pictureFolders.flatMap(({ folder }) => folder.files),
  );
  const read = await readFiles(inputs, options, job, warnings);
  const tables = inputs.files.flatMap((file) =>
    (read.get(file) ?? []).map((plain): Found => {
      const finders =
        pictures.length > 0
          ? [amongPictures(file.foundIn ?? '')]
          : placesOf(file.source.path).flatMap(besideTable);
      const table = withPictures(plain, finders);
      warnings.push(...table.warnings);
      const ofPart =
        file.splitGiven || /xls/.test(file.source.extension)
          ? undefined
          : splitNamed(table.part ?? '');
      const piece = pieceOf(table, { ...file, split: ofPart ?? file.split });
      return {
        ...piece,
        wasNamed: file.foundIn === undefined,
        namesPictures: table.columns !== plain.columns,
      };
    }),
  );
  return pictures.length > 0 ? reconcile(pictures, tables, warnings) : tables;
}
