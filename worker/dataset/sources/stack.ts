import { meetingName, shardFamily, type Piece, type SourceColumn } from './piece.ts';
import { rearrange } from './rearrange.ts';

function shapeOf(column: SourceColumn): string {
  return column.kind === 'vector' ? `vector ${column.width}` : column.kind;
}

/** Features and labels whose files' names merely resemble each other, as photos.npy and photos-test.txt do. */
function areStrangers(a: SourceColumn, b: SourceColumn | undefined): boolean {
  if (!a.alone || !b?.alone) return false;
  return Boolean(a.fromLabelsFile) !== Boolean(b.fromLabelsFile) && shapeOf(a) !== shapeOf(b);
}

/** For each column of the whole, its counterpart in each piece. */
function matchColumns(pieces: Piece[]): Map<string, (SourceColumn | undefined)[]> {
  const matched = new Map<string, (SourceColumn | undefined)[]>();
  pieces.forEach(({ columns }, at) => {
    const nameOf = (column: SourceColumn): string =>
      areStrangers(column, matched.get(meetingName(column))?.[0])
        ? column.name
        : meetingName(column);
    const names = new Set(columns.map(nameOf));
    for (const column of columns) {
      let name = matched.get(nameOf(column))?.[at] ? column.name : nameOf(column);
      if (at > 0 && !matched.has(name) && column.alone) {
        // An array is named after its file, so it may have to be recognised by its shape.
        const isTwin = ([other, found]: [string, (SourceColumn | undefined)[]]): boolean =>
          !names.has(other) &&
          !found[at] &&
          found[0]?.alone === true &&
          shapeOf(found[0]) === shapeOf(column);
        name = [...matched].find(isTwin)?.[0] ?? name;
      }
      const found = matched.get(name) ?? new Array(pieces.length).fill(undefined);
      found[at] = column;
      matched.set(name, found);
    }
  });
  return matched;
}

/** The rows of the pieces, one after another. A column that a piece lacks is missing there. */
export function stack(pieces: Piece[]): Piece {
  if (pieces.length === 1) return pieces[0];
  const columns = Array.from(matchColumns(pieces), ([name, found]): SourceColumn => {
    const { file, alone, named, fromLabelsFile, fromFolder, fromRecording, role } = found.find(
      Boolean,
    ) as SourceColumn;
    const stretches = pieces.map((piece, at) => ({
      file: piece.file,
      column: found[at],
      length: piece.rowCount,
    }));
    const origin = { file, alone, named, fromLabelsFile, fromFolder, fromRecording };
    return { ...rearrange(stretches), ...origin, name, role };
  });
  return {
    ...pieces[0],
    rowCount: pieces.reduce((sum, { rowCount }) => sum + rowCount, 0),
    columns,
    stack: pieces.every((piece) => piece.stack)
      ? pieces.flatMap((piece) => piece.stack ?? [])
      : undefined,
  };
}

function areShards(a: Piece, b: Piece): boolean {
  const [names, others] = [a, b].map(({ columns }) =>
    columns
      .map(({ name }) => name)
      .sort()
      .join('\n'),
  );
  if (a.columns[0].fromLabelsFile !== b.columns[0].fromLabelsFile) return false;
  if (names === others && a.columns[0].named) return true;
  const shareColumn = a.columns.some((own) =>
    b.columns.some(
      (other) =>
        !own.fromFolder &&
        meetingName(own) === meetingName(other) &&
        shapeOf(own) === shapeOf(other),
    ),
  );
  const isPartition = ({ columns }: Piece): boolean => columns.some(({ fromFolder }) => fromFolder);
  if (isPartition(a) && isPartition(b) && shareColumn) return true;
  return (
    shardFamily(a.file) !== undefined && shardFamily(a.file) === shardFamily(b.file) && shareColumn
  );
}

/** Stacks the pieces that continue one another: the same columns, or numbered files of one name. */
export function stackShards(pieces: Piece[]): Piece[] {
  const families: Piece[][] = [];
  for (const piece of pieces) {
    const family = families.find(([first]) => areShards(first, piece));
    if (family) family.push(piece);
    else families.push([piece]);
  }
  return families.map(stack);
}
