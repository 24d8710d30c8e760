import type { TextColumn } from '../../formats/table.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { itemsOf } from '../tokens.ts';
import { plainName } from './column-names.ts';

const TOKENS_NAME = /^(tokens|words|input_ids|text|sentence)$/;
const TAGS_NAME = /(^|_)(tags?|labels?|ner|[ux]?pos|chunks?|slots?|bio|iob)$/;
const CHECKED_ROWS = 50;
/** Rows of one or two tokens are as long as a class's name by chance. */
const FEWEST_TOKENS = 3;

/** How many items, or else words, a cell has; undefined where it is missing. */
function lengthAt(column: SourceColumn, row: number): number | undefined {
  if (column.kind === 'vector')
    return Number.isNaN(column.values[row * column.width]) ? undefined : column.shape[0];
  const cell = column.kind === 'text' ? column.values[row] : null;
  return cell === null ? undefined : (itemsOf(cell) ?? cell.trim().split(/\s+/)).length;
}

function tagsEach(tags: SourceColumn, tokens: TextColumn & SourceColumn): boolean {
  let [checked, longest] = [0, 0];
  for (let row = 0; row < tokens.values.length && checked < CHECKED_ROWS; row++) {
    const length = lengthAt(tags, row);
    if (length === undefined) continue;
    if (length !== lengthAt(tokens, row)) return false;
    checked++;
    longest = Math.max(longest, length);
  }
  return longest >= FEWEST_TOKENS;
}

/** The columns that hold a tag for each token of their row, as NER and POS data do. */
export function tokenTagColumns(columns: SourceColumn[]): SourceColumn[] {
  const tokens = columns.filter(
    (column) => column.kind === 'text' && TOKENS_NAME.test(plainName(column)),
  );
  return columns.filter(
    (column) =>
      TAGS_NAME.test(plainName(column)) &&
      tokens.some((own) => own.kind === 'text' && tagsEach(column, own)),
  );
}
