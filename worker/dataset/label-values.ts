/** Turns the spelled labels of a task other than classification into numbers and sets. */
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { DROPPED_BOX, parseNames } from '../../protocol/dataset/tasks.ts';
import type { LabelSets, LabelValues, Task } from '../../protocol/dataset/tasks.ts';
import type { Labels } from './labels.ts';

type Parsed = Pick<LabelSets, 'names' | 'sets'>;

/** Each edit and each pool asks again, and mostly for the same list of spellings. */
const parsedNumbers = new WeakMap<string[], Float64Array>();
const parsedSets = new WeakMap<string[], Parsed & Pick<Labels, 'vocabulary'>>();

function numbersOf({ classNames, ofRow }: Labels): Float64Array {
  const distinct = parsedNumbers.get(classNames) ?? Float64Array.from(classNames, Number);
  parsedNumbers.set(classNames, distinct);
  const numbers = new Float64Array(ofRow.length);
  for (let row = 0; row < ofRow.length; row++)
    numbers[row] = ofRow[row] === UNLABELLED ? NaN : distinct[ofRow[row]];
  return numbers;
}

function setsOf(task: LabelSets['task'], { classNames, vocabulary }: Labels): Parsed {
  const known = parsedSets.get(classNames);
  if (known && known.vocabulary === vocabulary) return known;
  const positions = new Map(vocabulary?.map((name, at) => [name, at]));
  const positionOf = (name: string | null): number =>
    name === null
      ? DROPPED_BOX
      : (positions.get(name) ?? positions.set(name, positions.size).size - 1);
  const sets = classNames.map((spelling) => (parseNames(spelling) ?? []).map(positionOf));
  if (task === 'multi-label') for (const set of sets) set.sort((a, b) => a - b);
  const parsed = { names: [...positions.keys()], sets, vocabulary };
  parsedSets.set(classNames, parsed);
  return parsed;
}

/** By source row. Undefined where a label is a class. */
export function labelValues(task: Task, labels: Labels): LabelValues | undefined {
  if (task === 'classification' || task === 'none') return undefined;
  if (task === 'regression') return { task, numbers: numbersOf(labels) };
  const { names, sets } = setsOf(task, labels);
  return { task, names, sets, ofRow: labels.ofRow };
}

/** The labels of `rows`, in their order. A row of -1 gets no label. */
export function labelValuesAt(values: LabelValues, rows: Int32Array): LabelValues {
  return values.task === 'regression'
    ? { ...values, numbers: Float64Array.from(rows, (row) => values.numbers[row] ?? NaN) }
    : { ...values, ofRow: Int32Array.from(rows, (row) => values.ofRow[row] ?? UNLABELLED) };
}

/** `values`, with the labels of `rows` taken from `other`, which has the same rows and names. */
export function withLabelsOf(
  values: LabelValues,
  other: LabelValues,
  rows: Iterable<number>,
): LabelValues {
  if (values.task === 'regression' && other.task === 'regression') {
    const numbers = values.numbers.slice();
    for (const row of rows) numbers[row] = other.numbers[row];
    return { ...values, numbers };
  }
  const [own, given] = [values as LabelSets, other as LabelSets];
  const ofRow = Int32Array.from(own.ofRow);
  for (const row of rows)
    ofRow[row] = given.ofRow[row] === UNLABELLED ? UNLABELLED : own.sets.length + given.ofRow[row];
  return { ...own, sets: [...own.sets, ...given.sets], ofRow };
}

/** How many of `rows`, or of all rows, have each label; for detection, how many boxes. */
export function countNames({ names, sets, ofRow }: LabelSets, rows?: Int32Array): Int32Array {
  const [uses, counts] = [new Int32Array(sets.length), new Int32Array(names.length)];
  for (let at = 0; at < (rows ?? ofRow).length; at++) {
    const set = ofRow[rows ? rows[at] : at];
    if (set !== UNLABELLED) uses[set]++;
  }
  sets.forEach((set, at) => {
    for (const label of set) if (label !== DROPPED_BOX) counts[label] += uses[at];
  });
  return counts;
}
