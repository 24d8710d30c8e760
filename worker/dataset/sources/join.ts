import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import { cellText } from '../cells.ts';
import { ID_NAME, LABEL_NAMES, plainName } from '../roles/column-names.ts';
import { meetingName, weightOf, type Piece, type SourceColumn } from './piece.ts';
import { rearrange } from './rearrange.ts';

/** `other`'s columns beside `base`'s. `rows` gives, for each row of `base`, its row in `other`. */
export function beside(base: Piece, other: Piece, rows?: Int32Array): Piece {
  const taken = new Set(base.columns.map(({ name }) => name));
  // Files that share their folders have the same keys.
  const added = other.columns.filter(({ name, fromFolder }) => !(fromFolder && taken.has(name)));
  const columns = added.map((column): SourceColumn => {
    let { name } = column;
    while (taken.has(name)) name = `${name} (${other.file})`;
    taken.add(name);
    const values = rows && rearrange([{ file: other.file, column, length: base.rowCount, rows }]);
    return { ...column, ...values, name };
  });
  return { ...base, columns: [...base.columns, ...columns] };
}

/** For each of `base`'s rows, the row of `other` with the same key, or -1. */
export function matchRows(
  base: Piece,
  baseKey: SourceColumn,
  other: Piece,
  otherKey: SourceColumn,
): { rows: Int32Array; repeated?: string } {
  const rowOf = new Map<string, number>();
  let repeated: string | undefined;
  for (let row = 0; row < other.rowCount; row++) {
    const key = cellText(otherKey, row);
    if (rowOf.has(key))
      repeated ??= `${other.file}, row ${row}: ${quoted(key)} stands twice in ${otherKey.name}`;
    else if (key !== '') rowOf.set(key, row);
  }
  return {
    rows: new Int32Array(base.rowCount).map((_, row) => rowOf.get(cellText(baseKey, row)) ?? -1),
    repeated,
  };
}

function joinById(
  base: Piece,
  other: Piece,
  idNames: string[],
  warnings: string[],
): Piece | undefined {
  const keysOf = ({ columns }: Piece): SourceColumn[] =>
    columns.filter(
      (column) =>
        column.kind !== 'vector' &&
        !column.fromFolder &&
        (idNames.includes(column.name) || ID_NAME.test(plainName(column))),
    );
  const pairs = keysOf(base).flatMap((own) => keysOf(other).map((theirs) => [own, theirs]));
  const rank = ([own, theirs]: SourceColumn[]): number =>
    (idNames.includes(own.name) ? 0 : /^(unnamed|__index)/.test(plainName(own)) ? 2 : 1) +
    (plainName(own) === plainName(theirs) ? 0 : 3);
  const sameLength = base.rowCount === other.rowCount;

  for (const [baseKey, otherKey] of pairs.sort((a, b) => rank(a) - rank(b))) {
    const { rows, repeated } = matchRows(base, baseKey, other, otherKey);
    const found = rows.filter((row) => row >= 0).length;
    const sameName = plainName(baseKey) === plainName(otherKey);
    // Columns of different names are the same id only if they hold the very same values.
    if (sameName ? found === 0 : repeated || found < base.rowCount || !sameLength) continue;
    if (repeated && sameLength) continue;
    if (repeated) throw new InputError(`${repeated}, so the files cannot be joined by it.`);

    const unused = other.rowCount - new Set(rows.filter((row) => row >= 0)).size;
    const gaps =
      found < base.rowCount || unused > 0
        ? ` ${formatCount(base.rowCount - found)} of the ${counted(base.rowCount, 'row')} in ${base.file} found no match, and ${formatCount(unused)} of its own ${formatCount(other.rowCount)} went unused.`
        : '';
    warnings.push(`${other.file} was joined by ${otherKey.name}.${gaps}`);
    return beside(
      base,
      { ...other, columns: other.columns.filter((column) => column !== otherKey) },
      rows,
    );
  }
  return undefined;
}

/** An array of class names or of settings, which shares a file with the data. */
function isSideArray(piece: Piece, base: Piece): boolean {
  const name = plainName({ name: meetingName(piece.columns[0]) });
  const isLabel = name === 'y' || (LABEL_NAMES[0].test(name) && !name.endsWith('name'));
  const nearlyFits = piece.columns[0].kind !== 'vector' && piece.rowCount > base.rowCount / 2;
  return piece.isPart && !isLabel && !nearlyFits;
}

/** Whether a lone array's second axis, and not its first, counts the other piece's rows. */
function isByEpoch({ columns: [column, ...others], isPart }: Piece, { rowCount }: Piece): boolean {
  return !isPart && others.length === 0 && column.kind === 'vector' && column.shape[0] === rowCount;
}

/** Sets pieces that describe the same rows side by side: by an id that they share, or by position. */
export function join(pieces: Piece[], idNames: string[], warnings: string[]): Piece {
  const [heaviest, ...others] = pieces.toSorted((a, b) => weightOf(b) - weightOf(a));
  // Those that fit by position go first, since one of them may bring the ids.
  others.sort(
    (a, b) => Number(b.rowCount === heaviest.rowCount) - Number(a.rowCount === heaviest.rowCount),
  );
  return others.reduce((base, other) => {
    const byId = joinById(base, other, idNames, warnings);
    if (byId) return byId;
    if (other.rowCount === base.rowCount) return beside(base, other);
    const counts = `${other.file} has ${counted(other.rowCount, 'row')}, but ${base.file} has ${formatCount(base.rowCount)}`;
    const byEpoch = [other, base].find((piece, at) => isByEpoch(piece, [base, other][at]));
    if (byEpoch) {
      throw new InputError(
        `${counts}. If ${byEpoch.file} holds predictions by epoch and row, it is a training run: give it with --dynamics, or drop it on the window once the data is open.`,
      );
    }
    if (!isSideArray(other, base)) {
      throw new InputError(
        `${counts}. Files that belong together need one row each for the same examples, or an id column in common.`,
      );
    }
    warnings.push(`${counts}, so it was left out.`);
    return base;
  }, heaviest);
}
