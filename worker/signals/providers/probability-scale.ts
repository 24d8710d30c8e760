import { InputError } from '../../../protocol/errors.ts';
import { rounded } from '../../../protocol/words.ts';
import type { ClassColumn } from './probability-columns.ts';

/** Room for probabilities that were rounded when they were written. */
const TOLERANCE = 0.05;
/** With this share of the rows summing alike, the others are mistakes and not another scale. */
const USUAL_SHARE = 0.9;
const LEAST_PROBABILITY = 1e-7;

/** How a file's numbers become logits. */
export interface Scale {
  /** Finite, the largest 0. A lone column gives a second value, for the other class. */
  logitsAt(row: number): number[];
  /** Whether the file's numbers were logits already. */
  areLogits?: boolean;
  warnings: string[];
}

interface Outline {
  row: number;
  least: number;
  most: number;
  sum: number;
}

interface Origin {
  file: string;
  /** Such as "p.csv, row 3". */
  placeOf(row: number): string;
}

function outlineOf({ placeOf }: Origin, columns: ClassColumn[], row: number): Outline {
  const outline = { row, least: Infinity, most: -Infinity, sum: 0 };
  for (const column of columns) {
    const value = column.valueAt(row);
    if (!(value < Infinity)) throw new InputError(`${placeOf(row)}: ${column.faultAt(row)}.`);
    outline.least = Math.min(outline.least, value);
    outline.most = Math.max(outline.most, value);
    outline.sum += value;
  }
  return outline;
}

function bounded(logits: number[], lowest = Math.log(LEAST_PROBABILITY)): number[] {
  const largest = Math.max(...logits);
  return logits.map((logit) => Math.max(logit - largest, lowest));
}

/**
 * Tells probabilities, percentages, separate scores and logits apart, from the given rows alone.
 * `lowestLogit` lets logits lie further below a row's largest than probabilities can.
 */
export function scaleOf(
  origin: Origin,
  columns: ClassColumn[],
  rows: Int32Array,
  lowestLogit?: number,
): Scale {
  const { file, placeOf } = origin;
  const outlines = Array.from(rows, (row) => outlineOf(origin, columns, row));
  const isLone = columns.length === 1;
  const isUsual = (holds: (outline: Outline) => boolean): boolean =>
    outlines.filter(holds).length >= USUAL_SHARE * outlines.length;
  const insist = (holds: (outline: Outline) => boolean, cause: (odd: Outline) => string): void => {
    const odd = outlines.find((outline) => !holds(outline));
    if (odd) throw new InputError(`${placeOf(odd.row)}: ${cause(odd)}.`);
  };
  const valuesAt = (row: number): number[] => columns.map((column) => column.valueAt(row));
  const short = (value: number): number => rounded(value, 4);

  const total = [1, 100].find((each) =>
    isUsual(({ sum, least }) => !isLone && least >= 0 && Math.abs(sum / each - 1) <= TOLERANCE),
  );
  const inRange = ({ least, most }: Outline): boolean =>
    least >= 0 && most <= (total ?? 1) * (1 + TOLERANCE);
  if (!total && !isUsual(inRange)) {
    insist(
      ({ most }) => most > -Infinity,
      () => 'every value is minus infinity',
    );
    return {
      logitsAt: (row) => bounded(isLone ? [...valuesAt(row), 0] : valuesAt(row), lowestLogit),
      areLogits: true,
      warnings: [`${file}: its values are not probabilities, so they were read as logits.`],
    };
  }

  insist(inRange, ({ least, most }) => `${short(least < 0 ? least : most)} is not a probability`);
  insist(
    ({ sum }) => isLone || (total ? Math.abs(sum / total - 1) <= 4 * TOLERANCE : sum > 0),
    ({ sum }) => `its probabilities sum to ${short(sum)}, not ${total ?? 1}`,
  );
  const withRest = (values: number[]): number[] =>
    isLone ? [values[0], Math.max(0, 1 - values[0])] : values;
  return {
    logitsAt: (row) => bounded(withRest(valuesAt(row)).map(Math.log)),
    warnings: total || isLone ? [] : [`${file}: its rows do not sum to 1, so they were rescaled.`],
  };
}
