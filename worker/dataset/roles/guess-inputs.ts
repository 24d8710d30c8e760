import type { Role } from '../../../protocol/dataset/dataset.ts';
import type { TextColumn } from '../../formats/table.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { conversationText } from '../texts.ts';
import { tokensText } from '../tokens.ts';
import { EMBEDDING_NAME, plainName, SCORE_NAME, TEXT_NAME, VECTOR_STEM } from './column-names.ts';
import { profileOf } from './profile.ts';

const MOST_CATEGORIES = 100;
const FEWEST_NUMBERED_COLUMNS = 32;
const PROSE_WORDS = 6;
/** With this many columns of numbers, a table that also has text is still a table. */
export const FEWEST_TABLE_NUMBERS = 5;

/** Columns such as e0 … e127, or a file of nothing but numbers beside other files. */
function numberedRun(free: SourceColumn[], all: SourceColumn[]): SourceColumn[] {
  const runs = new Map<string, SourceColumn[]>();
  for (const column of free) {
    if (column.kind !== 'number' || column.alone || !/\d/.test(column.name)) continue;
    const stem = `${plainName(column).replace(/\d+/g, '#')} ${column.file}`;
    if (runs.has(stem)) runs.get(stem)?.push(column);
    else runs.set(stem, [column]);
  }
  const [stem, run] = [...runs].sort((a, b) => b[1].length - a[1].length).at(0) ?? ['', []];
  if (run.length < 2) return [];
  const fillsFile =
    run.length < all.length && all.filter(({ file }) => file === run[0].file).length === run.length;
  return run.length >= FEWEST_NUMBERED_COLUMNS || fillsFile || VECTOR_STEM.test(stem.split(' ')[0])
    ? run
    : [];
}

/** Of several vector columns only one is taken: the others are usually boxes, logits or tokens. */
function mainVectors(free: SourceColumn[], all: SourceColumn[]): SourceColumn[] {
  const vectors = free.filter((column) => column.kind === 'vector' && !column.fromLabelsFile);
  const merit = (column: SourceColumn): number =>
    (column.kind === 'vector' ? column.width : 0) *
    (/emb|vec/.test(plainName(column)) ? 1e6 : EMBEDDING_NAME.test(plainName(column)) ? 1e3 : 1);
  // Nobody gives a recorded run as a source for anything but its embeddings.
  const recorded = vectors.findLast(({ fromRecording }) => fromRecording);
  if (recorded) return [recorded];
  const [best] = vectors.sort((a, b) => merit(b) - merit(a));
  const hasContent = free.some((column) => column.kind === 'image' || isProse(column));
  const isTokens = best && /(_ids|mask|tokens|box(es)?)$/.test(plainName(best));
  if (best && !(hasContent && (isTokens || merit(best) < 8))) return [best];
  return numberedRun(
    free.filter((column) => !column.fromLabelsFile),
    all,
  );
}

function isCategory(column: SourceColumn): boolean {
  if (column.kind !== 'text' || (column.spells && column.spells !== 'boolean')) return false;
  const { filled, distinct } = profileOf(column);
  return distinct <= MOST_CATEGORIES && distinct <= Math.max(2, filled / 2);
}

/** A picture's path or a vector that could not be used is not language, and says nothing as text. */
function isReference(column: TextColumn): boolean {
  const first = String(profileOf(column).first);
  return isPictureName(first) || /^\w*\(?\[\s*-?\d[^\]]*\.\.\./.test(first);
}

export function isProse(column: SourceColumn): boolean {
  if (column.kind !== 'text' || column.fromLabelsFile) return false;
  const { words, first } = profileOf(column);
  if (conversationText(String(first)) !== undefined) return true;
  if (tokensText(column, String(first)) !== undefined) return true;
  // A parse tree, as SNLI and MNLI have four of, only repeats its sentence.
  if (column.spells || isReference(column) || /_parse$/.test(plainName(column))) return false;
  return TEXT_NAME.test(plainName(column))
    ? words >= 2 || !isCategory(column)
    : words >= PROSE_WORDS && !isCategory(column);
}

function guessOne(column: SourceColumn, isAside: boolean): Role {
  if (column.kind === 'image') return 'image';
  if (isProse(column)) return 'text';
  if (column.kind === 'vector') return 'ignore';
  const aside = isAside || column.fromLabelsFile;
  if (column.kind === 'text') return isCategory(column) && !aside ? 'features' : 'ignore';
  if (SCORE_NAME.test(plainName(column)) || (aside && !profileOf(column).discrete)) return 'score';
  return aside ? 'ignore' : 'features';
}

/**
 * Roles for the columns that are neither label, id, group nor split. Where there are vectors,
 * pictures or text, the other columns are details about the rows rather than features.
 */
export function guessInputs(
  free: SourceColumn[],
  all: SourceColumn[],
  given: Role[],
  onlyGiven: boolean,
): Map<SourceColumn, Role> {
  const vectors = new Set(onlyGiven || given.includes('vector') ? [] : mainVectors(free, all));
  const hasVectors = vectors.size > 0 || given.includes('vector');
  const isTable = free.filter(({ kind }) => kind === 'number').length >= FEWEST_TABLE_NUMBERS;
  const hasPictures = given.includes('image') || free.some(({ kind }) => kind === 'image');
  const hasText = given.includes('text') || free.some(isProse);
  const isAside = onlyGiven || hasVectors || hasPictures || (hasText && !isTable);

  const roles = new Map(
    free.map(
      (column) =>
        [column, vectors.has(column) ? 'vector' : guessOne(column, isAside)] as [
          SourceColumn,
          Role,
        ],
    ),
  );
  const hasFeatures = isAside || hasText || [...given, ...roles.values()].includes('features');
  for (const [column, role] of roles) {
    // Beside vectors, text and pictures are only shown, so they need not have been asked for.
    if (onlyGiven && !hasVectors && (role === 'text' || role === 'image'))
      roles.set(column, 'ignore');
    const isWords =
      column.kind === 'text' && !column.spells && !column.fromLabelsFile && role === 'ignore';
    if (isWords && !isReference(column) && (!hasFeatures || (hasVectors && column.alone)))
      roles.set(column, 'text');
  }
  return roles;
}
