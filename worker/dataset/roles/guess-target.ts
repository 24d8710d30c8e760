/** Finds the label where it may be a number, a set of labels or several columns, and not only a class. */
import { pointerTo } from '../../../protocol/dataset/target-words.ts';
import type { LabelledTask } from '../../../protocol/dataset/tasks.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { isFlagColumn } from '../tasks/flags.ts';
import { holdsMeasurements, holdsSets } from '../tasks/guess-task.ts';
import { asNumbers } from '../tasks/numbers.ts';
import { setFormOf } from '../tasks/set-form.ts';
import { FLAG_NAME, LABEL_NAMES, PREDICTED_NAME, SET_NAME, TARGET_NAME } from './column-names.ts';
import { FEWEST_TABLE_NUMBERS, isProse } from './guess-inputs.ts';
import { guessLabel, labelDoubts, nameOf } from './guess-label.ts';
import { profileOf } from './profile.ts';

/** Beside text, two columns of 0 and 1 are as often remarks on it as its labels. */
const FEWEST_UNNAMED_FLAGS = 3;
/** More different tags than this are keywords, unless the column is named as the label. */
const MOST_GUESSED_TAGS = 1000;
const FEW_TAGS = 20;

function hasFractions(column: SourceColumn): boolean {
  return column.kind === 'number' && !profileOf(column).discrete;
}

/** `y` beside `x` is a coordinate. */
function isNamedAsTarget(column: SourceColumn, all: SourceColumn[]): boolean {
  if (column.alone && /^y(_(?!pred|hat|prob|score|logit)|$)/.test(nameOf(column))) return true;
  if (nameOf(column) !== 'y') return TARGET_NAME.test(nameOf(column));
  return !all.some((other) => other.kind === 'number' && nameOf(other) === 'x');
}

function isNamed(column: SourceColumn, patterns: RegExp[]): boolean {
  return patterns.some((pattern) => pattern.test(nameOf(column)));
}

/** Sets whose labels recur, as keywords and a model's reference answers do not. */
function holdsTags(column: SourceColumn): boolean {
  if (!holdsSets(column)) return false;
  const most = Math.min(MOST_GUESSED_TAGS, Math.max(FEW_TAGS, column.values.length / 2));
  return isNamed(column, LABEL_NAMES.slice(0, 1)) || Number(setFormOf(column)?.labelCount) <= most;
}

function longestRunOfFlags(free: SourceColumn[]): SourceColumn[] {
  const runs: SourceColumn[][] = [[]];
  for (const column of free) {
    if (isFlagColumn(column)) runs[runs.length - 1].push(column);
    else runs.push([]);
  }
  return runs.reduce((longest, run) => (run.length >= longest.length ? run : longest));
}

/** One column for each label: named so, or standing together beside text, pictures or vectors. */
function flagColumns(free: SourceColumn[], all: SourceColumn[]): SourceColumn[] {
  const named = free.filter((column) => FLAG_NAME.test(nameOf(column)));
  if (named.length > 1 && named.every(isFlagColumn)) {
    // Columns of which every row has just one are what `get_dummies` makes of a feature.
    const isOn = (column: SourceColumn, row: number): boolean =>
      /^[1ty]/i.test(String(column.values[row]));
    const overlap = (named[0].values as unknown[]).some(
      (_, row) => named.filter((column) => isOn(column, row)).length > 1,
    );
    if (overlap) return named;
  }
  const hasContent = all.some(
    (column) => column.kind === 'image' || column.kind === 'vector' || isProse(column),
  );
  const run = hasContent ? longestRunOfFlags(free) : [];
  const others = free.filter((column) => column.kind === 'number' && !run.includes(column));
  return run.length >= FEWEST_UNNAMED_FLAGS && others.length < FEWEST_TABLE_NUMBERS ? run : [];
}

/** A column such as `price`, which is a table's target more often than not, though not always. */
export function likelyMeasure(free: SourceColumn[]): SourceColumn | undefined {
  return free.findLast(
    (column) =>
      column.kind === 'number' && PREDICTED_NAME.test(nameOf(column)) && holdsMeasurements(column),
  );
}

function tagsAmong(free: SourceColumn[], all: SourceColumn[]): SourceColumn | undefined {
  const isBesideText = !all[0].named && all.some(isProse);
  return free.find(
    (column) =>
      (SET_NAME.test(nameOf(column)) || (isBesideText && !column.named && !isProse(column))) &&
      holdsTags(column),
  );
}

/** `free` are the columns that have no role yet. Under a given task, only what suits it is taken. */
export function guessTarget(
  free: SourceColumn[],
  all: SourceColumn[],
  task: LabelledTask | undefined,
): SourceColumn[] {
  const classes = guessLabel(free, all);
  if (task === 'classification' || task === 'detection' || classes?.role || all.length < 2)
    return classes ? [classes] : [];
  const [mayBeSets, mayBeNumber] = [task !== 'regression', task !== 'multi-label'];
  const inLabelsFile = free.filter((column) => column.fromLabelsFile);
  const candidates = inLabelsFile.length > 0 ? inLabelsFile : free;
  const holdsTarget = (column: SourceColumn): boolean =>
    (mayBeSets && holdsTags(column)) ||
    (mayBeNumber &&
      !holdsSets(column) &&
      (hasFractions(column) ||
        holdsMeasurements(column) ||
        (task === 'regression' && column.kind === 'number')));
  const suits = (column: SourceColumn): boolean =>
    !task || column.fromLabelsFile || Boolean(mayBeSets ? setFormOf(column) : asNumbers(column));

  const fitting = classes && suits(classes) ? classes : undefined;
  if (fitting && isNamed(fitting, LABEL_NAMES.slice(0, 1))) return [fitting];
  if (mayBeSets && inLabelsFile.length > 1 && inLabelsFile.every(isFlagColumn)) return inLabelsFile;
  if (fitting && isNamed(fitting, LABEL_NAMES.slice(0, 2))) return [fitting];
  const named = candidates.find((column) => isNamedAsTarget(column, all) && holdsTarget(column));
  if (named) return [named];
  if (fitting && isNamed(fitting, LABEL_NAMES)) return [fitting];
  const flags = mayBeSets ? flagColumns(candidates, all) : [];
  if (flags.length > 0 && (!fitting || task || flags.includes(fitting))) return flags;
  const asked = task && (mayBeSets ? tagsAmong(candidates, all) : likelyMeasure(candidates));
  const found =
    asked ??
    fitting ??
    candidates.find((column) => isNamed(column, LABEL_NAMES) && holdsTarget(column)) ??
    (mayBeSets ? tagsAmong(candidates, all) : undefined);
  return found ? [found] : [];
}

/** Warnings that name what else could be the label. */
export function targetDoubts(
  label: SourceColumn[],
  free: SourceColumn[],
  task: LabelledTask | undefined,
): string[] {
  const [column] = label;
  if (label.length > 1) return [];
  const measure = task ? undefined : likelyMeasure(free.filter((each) => each !== column));
  if (!column) return [...labelDoubts(column, free), ...(measure ? [pointerTo(measure.name)] : [])];
  if (task === 'regression' && column === likelyMeasure(free))
    return [`The number to predict was guessed to be ${column.name}.`];
  // Beside a number or a set that is named as the label, a column of categories is only a feature.
  const isTold = isNamed(column, [...LABEL_NAMES, SET_NAME]);
  const isOfClasses = !hasFractions(column) && !holdsSets(column) && !holdsMeasurements(column);
  const rivals = isTold && !isOfClasses ? free.filter((each) => isNamed(each, LABEL_NAMES)) : free;
  return labelDoubts(column, rivals, isTold ? undefined : measure);
}
