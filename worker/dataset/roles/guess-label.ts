import { isOneHot } from '../labels.ts';
import { meetingName, type SourceColumn } from '../sources/piece.ts';
import { ID_NAME, LABEL_NAMES, plainName } from './column-names.ts';
import { profileOf } from './profile.ts';

function nameOf(column: SourceColumn): string {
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

/** `free` are the columns that have no role yet. */
export function guessLabel(free: SourceColumn[], all: SourceColumn[]): SourceColumn | undefined {
  const inLabelsFile = free.filter((column) => column.fromLabelsFile);
  const candidates = inLabelsFile.length > 0 ? inLabelsFile : free;
  for (const pattern of LABEL_NAMES) {
    const named = candidates.find((each) => pattern.test(nameOf(each)) && couldBeClasses(each));
    if (named) return named;
  }
  if (inLabelsFile.length > 0)
    return inLabelsFile.findLast(looksLikeClasses) ?? inLabelsFile.at(-1);
  if (all.length < 2 || all.some((column) => LABEL_NAMES[0].test(nameOf(column)))) return undefined;

  const classLike = free.filter(
    (column) => !ID_NAME.test(nameOf(column)) && looksLikeClasses(column),
  );
  const isContent = ({ kind }: SourceColumn): boolean => kind === 'vector' || kind === 'image';
  // By custom a table's target is at one end; in a table of small integers that says nothing.
  const standsOut = ([end, next]: SourceColumn[]): SourceColumn | undefined =>
    classLike.includes(end) &&
    (end.kind === 'text' ||
      !next ||
      !looksLikeClasses(next) ||
      (isEven(end) && !isEven(next) && !end.named))
      ? end
      : undefined;
  return (
    free.find(
      (column) =>
        nameOf(column) === 'y' &&
        (column.alone ? couldBeClasses(column) : classLike.includes(column)),
    ) ??
    classLike.find((column) => column.alone && column.kind !== 'vector') ??
    standsOut(free.toReversed()) ??
    (classLike.length === 1 &&
    classLike[0].values.length >= 10 &&
    all.some(isContent) &&
    !isContent(classLike[0])
      ? classLike[0]
      : undefined) ??
    (all[0].named ? undefined : standsOut(free))
  );
}
