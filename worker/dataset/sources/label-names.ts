/** A file such as labels.txt may name the labels, one on each line, rather than give one for each row. */
import { splitNamed } from './splits.ts';
import type { Piece } from './piece.ts';

export interface LabelNames {
  file: string;
  /** In the order of the labels' numbers. */
  names: string[];
}

const NAMES_FILE = /label|class|tag|categor|name|emotion|topic|genre/i;
const HEADER = /^(label|class|tag|category|name)(e?s)?(_?names?)?$/i;

function namesIn({ file, columns, isPart }: Piece): string[] | undefined {
  const [column] = columns;
  if (isPart || columns.length > 1 || column.kind !== 'text' || column.spells) return undefined;
  if (!NAMES_FILE.test(file) || splitNamed(file) || column.fromLabelsFile) return undefined;
  const first = column.named && !HEADER.test(column.name) ? [column.name] : [];
  const names = [...first, ...column.values];
  return names.includes(null) || new Set(names).size < names.length
    ? undefined
    : (names as string[]);
}

/** Takes such a file out of `pieces`. It has far fewer lines than the data has rows, and no repeats. */
export function takeLabelNames(pieces: Piece[]): LabelNames | undefined {
  for (const [at, piece] of pieces.entries()) {
    const others = pieces.toSpliced(at, 1);
    const isShort =
      others.some(({ rowCount }) => rowCount > 2 * piece.rowCount) &&
      others.every(({ rowCount }) => rowCount !== piece.rowCount);
    const names = isShort ? namesIn(piece) : undefined;
    if (names) return { file: pieces.splice(at, 1)[0].file, names };
  }
  return undefined;
}
