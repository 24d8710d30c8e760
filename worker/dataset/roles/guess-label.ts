import { listed } from '../../../protocol/words.ts';
import { isOneHot } from '../labels.ts';
import { meetingName, type SourceColumn } from '../sources/piece.ts';
import {
  ID_NAME,
  LABEL_NAMES,
  plainName,
  PROVENANCE_NAME,
  TEXT_LABEL_NAME,
} from './column-names.ts';
import { isProse } from './guess-inputs.ts';
import { profileOf } from './profile.ts';

export function nameOf(column: SourceColumn): string {
  return plainName(column.named ? column : { name: meetingName(column) });
}

function couldBeClasses(column: SourceColumn): boolean {
  if (column.kind === 'image') return false;
  if (column.kind === 'vector') return isOneHot(column);
  const { filled, discrete, words } = profileOf(column);
  return filled > 0 && discrete && words < 12;
}

/** Few values, each of them many times. */
function looksLikeClasses(column: SourceColumn): boolean {
  if (column.kind === 'vector' || column.kind === 'image') return couldBeClasses(column);
  const { filled, distinct } = profileOf(column);
  const most = column.kind === 'text' || column.alone ? 1000 : 100;
  const isStructured =
    column.kind === 'text' && ['time', 'json', 'bytes'].includes(column.spells ?? '');
  return (
    couldBeClasses(column) &&
    !isStructured &&
    distinct >= 2 &&
    distinct <= Math.min(most, Math.max(2, Math.min(filled / 2, 10 + filled / 5)))
  );
}

/** No value is much commoner than the rest, as with the classes of a made data set. */
function isEven(column: SourceColumn): boolean {
  if (column.kind !== 'number') return false;
  const { distinct, commonest } = profileOf(column);
  return distinct > 2 && commonest * distinct < 1.5;
}

function isNamedAsLabel(column: SourceColumn): boolean {
  return LABEL_NAMES.some((pattern) => pattern.test(nameOf(column))) && couldBeClasses(column);
}

function isClassLike(column: SourceColumn): boolean {
  return !ID_NAME.test(nameOf(column)) && looksLikeClasses(column);
}

/** Sentences, though they may be too short to count as prose. */
function isLanguage(column: SourceColumn): boolean {
  if (column.kind !== 'text' || column.spells) return false;
  return isProse(column) || (profileOf(column).words >= 3 && !looksLikeClasses(column));
}

/** By custom a table's target is at one end; in a table of small integers that says nothing. */
function standsOut(
  [end, next]: SourceColumn[],
  classLike: SourceColumn[],
): SourceColumn | undefined {
  return classLike.includes(end) &&
    (end.kind === 'text' ||
      !next ||
      !looksLikeClasses(next) ||
      (isEven(end) && !isEven(next) && !end.named))
    ? end
    : undefined;
}

/** How much a column without a name looks like the class of a text, and not like its source. */
function meritBesideText(column: SourceColumn, mostFilled: number): number {
  if (column.kind !== 'text' && column.kind !== 'number') return 0;
  const { filled, distinct, first } = profileOf(column);
  const isCode = typeof first === 'string' && /^[a-z_-]+\d\d+$/i.test(first);
  const isClassNumber = typeof first === 'number' && Math.abs(first) <= 2 * distinct;
  return (
    (filled >= 0.9 * mostFilled ? 8 : 0) + (isCode ? 0 : 4) + (isClassNumber ? 2 : 0) + 1 / distinct
  );
}

function guessWithoutHeader(
  free: SourceColumn[],
  classLike: SourceColumn[],
): SourceColumn | undefined {
  if (free.some(isLanguage)) {
    const mostFilled = Math.max(
      ...free.map((column) => (column.kind === 'text' ? profileOf(column).filled : 0)),
    );
    const merit = (column: SourceColumn): number => meritBesideText(column, mostFilled);
    const best = classLike.toSorted((a, b) => merit(b) - merit(a))[0];
    const last = standsOut(free.toReversed(), classLike);
    // Between columns that differ only in how many values they have, custom decides.
    return last && Math.floor(merit(last)) === Math.floor(merit(best)) ? last : best;
  }
  // One column of words among numbers, as after the id in the Wisconsin breast cancer data.
  const [only] = classLike.length === 1 && classLike[0].kind === 'text' ? classLike : [];
  return standsOut(free.toReversed(), classLike) ?? standsOut(free, classLike) ?? only;
}

/** `free` are the columns that have no role yet. */
export function guessLabel(free: SourceColumn[], all: SourceColumn[]): SourceColumn | undefined {
  const inLabelsFile = free.filter((column) => column.fromLabelsFile);
  const candidates = inLabelsFile.length > 0 ? inLabelsFile : free;
  const stated = candidates.find(({ role }) => role === 'label');
  if (stated) return stated;
  for (const pattern of LABEL_NAMES) {
    const named = candidates.find((each) => pattern.test(nameOf(each)) && couldBeClasses(each));
    if (named) return named;
  }
  if (inLabelsFile.length > 0)
    return inLabelsFile.findLast(looksLikeClasses) ?? inLabelsFile.at(-1);
  if (all.length < 2 || all.some((column) => LABEL_NAMES[0].test(nameOf(column)))) return undefined;

  // The keys of folders stand last, though nobody put them there.
  const own = free.filter((column) => !column.fromFolder && !PROVENANCE_NAME.test(nameOf(column)));
  const classLike = own.filter(isClassLike);
  const isContent = ({ kind }: SourceColumn): boolean => kind === 'vector' || kind === 'image';
  const isJudgement = (column: SourceColumn): boolean => TEXT_LABEL_NAME.test(nameOf(column));
  return (
    free.find(
      (column) =>
        nameOf(column) === 'y' && (column.alone ? couldBeClasses(column) : isClassLike(column)),
    ) ??
    classLike.find((column) => column.alone && column.kind !== 'vector') ??
    (free.some(isProse) ? classLike.findLast(isJudgement) : undefined) ??
    (all[0].named ? standsOut(own.toReversed(), classLike) : guessWithoutHeader(own, classLike)) ??
    (classLike.length === 1 &&
    classLike[0].values.length >= 10 &&
    all.some(isContent) &&
    !isContent(classLike[0])
      ? classLike[0]
      : undefined)
  );
}

/** A warning that names the other columns that could be the label, where the guess is doubtful. */
export function labelDoubts(
  label: SourceColumn | undefined,
  free: SourceColumn[],
  measure?: SourceColumn,
): string[] {
  const others = free.filter((column) => column !== label);
  const namesOf = (columns: SourceColumn[]): string => listed(columns.map(({ name }) => name));
  const advice = 'under Columns in the window, or with --label';
  if (!label) {
    // In a table, any column of categories is class-like, and is simply a feature.
    const isAside = free.some(isProse);
    const rivals = others.filter((column) => (isAside || column.fromFolder) && isClassLike(column));
    return rivals.length > 0
      ? [
          `No column was taken as the label. If it is one of these, choose it ${advice}: ${namesOf(rivals)}.`,
        ]
      : [];
  }
  if (label.role || label.alone || nameOf(label) === 'y' || LABEL_NAMES[0].test(nameOf(label)))
    return [];
  const isRival = isNamedAsLabel(label) ? isNamedAsLabel : isClassLike;
  const rivals = others.filter((column) => column === measure || isRival(column));
  return rivals.length > 0
    ? [
        `The label was guessed to be ${label.name}. If it is one of these instead, choose it ${advice}: ${namesOf(rivals)}.`,
      ]
    : [];
}
