/** What one part of a recording says of its rows. */
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Numbers } from '../npy-values.ts';
import { withArrays, type StoredArrays } from './arrays.ts';
import type { PartFile } from './folder.ts';

/** What the model made of some rows in one epoch. Every array is in step with `rows`. */
export interface Logged {
  /** Positions in the training set. Of a row that is repeated, the last counts. */
  rows: Numbers;
  /** How many log-probabilities a row has; 0 where there are only losses. */
  width: number;
  /** A row of NaN says nothing. */
  logProbs?: Numbers;
  /** For a top-k part: the output that each log-probability is of, and the log of all the others. */
  classes?: Numbers;
  rest?: Numbers;
  losses?: Numbers;
}

/** What can be told of a part without reading its predictions. */
export interface Outline {
  rows: Numbers;
  /** The output that the model was trained towards, or -1. */
  labels?: Numbers;
  /** The number of the model's outputs; 0 where there are only losses. */
  classCount: number;
}

function requireWithin(
  values: Numbers,
  least: number,
  end: number,
  fault: (value: number) => string,
): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (!(value >= least && value < end && Number.isInteger(value)))
      throw new InputError(fault(value));
  }
}

async function classCountOf(arrays: StoredArrays, file: string): Promise<number> {
  if (!arrays.has('log_probs')) {
    if (arrays.has('losses')) return 0;
    throw new InputError(`${file}: it has neither "log_probs" nor "losses".`);
  }
  const count = (await arrays.read('class_count', [])).values()[0];
  if (Number.isInteger(count) && count >= 2 && count < 2 ** 24) return count;
  throw new InputError(`${file}: "class_count" is ${count}, which is no number of classes.`);
}

export function readOutline(part: PartFile, rowCount: number): Promise<Outline> {
  const { file } = part;
  return withArrays(part, async (arrays) => {
    const rows = (await arrays.read('rows', [null])).values();
    const set = counted(rowCount, 'row');
    requireWithin(
      rows,
      0,
      rowCount,
      (row) => `${file}: it names row ${row}, but the recording has ${set}.`,
    );
    const classCount = await classCountOf(arrays, file);
    if (!arrays.has('labels')) return { rows, classCount };
    const labels = (await arrays.read('labels', [rows.length])).values();
    const fault = (label: number): string =>
      `${file}: the label ${label} is none of the model's classes.`;
    requireWithin(labels, -1, classCount || 2 ** 24, fault);
    return { rows, labels, classCount };
  });
}

function lastPlaceOf(row: number, rows: Numbers): number {
  let place = rows.length - 1;
  while (place >= 0 && rows[place] !== row) place--;
  return place;
}

/** The whole part, or else only the last that it says of the row `only`. */
export function readLogged(part: PartFile, only?: number): Promise<Logged> {
  const { file } = part;
  return withArrays(part, async (arrays) => {
    const stored = await arrays.read('rows', [null]);
    const [count] = stored.shape;
    const place = only === undefined ? 0 : lastPlaceOf(only, stored.values());
    const [start, end] = [Math.max(0, place), only === undefined ? count : place + 1];
    const read = async (name: string, ...shape: number[]): Promise<Numbers> =>
      (await arrays.read(name, [count, ...shape])).values(start, end);
    const rows = stored.values(start, end);
    const losses = arrays.has('losses') ? await read('losses') : undefined;
    const classCount = await classCountOf(arrays, file);
    if (classCount === 0) return { rows, width: 0, losses };
    if (!arrays.has('classes'))
      return { rows, width: classCount, logProbs: await read('log_probs', classCount), losses };

    const kept = await arrays.read('classes', [count, null]);
    const [classes, width] = [kept.values(start, end), kept.shape[1]];
    if (width < 1 || width > classCount)
      throw new InputError(
        `${file}: it keeps ${width} of ${counted(classCount, 'class', 'classes')}.`,
      );
    requireWithin(
      classes,
      0,
      classCount,
      (each) => `${file}: ${each} is none of the model's classes.`,
    );
    const [logProbs, rest] = [await read('log_probs', width), await read('rest')];
    return { rows, width, logProbs, classes, rest, losses };
  });
}
