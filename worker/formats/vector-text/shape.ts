import { CUT_SHORT, parseVector, type ParsedVector } from './parse.ts';

/** How many filled cells say whether a column is worth reading as vectors. */
export const PROBED_CELLS = 100;

/** Float32 holds every integer up to here. */
const FLOAT32_EXACT = 2 ** 24;

/**
 * Whether `fits` of `filled` cells make a vector column. Lists of whole numbers that vary in length
 * are tokens or several labels a row, so among those few may differ.
 */
export function enoughFit(fits: number, filled: number, fractional: boolean): boolean {
  return 2 * fits > filled && (fractional || filled - fits <= Math.max(3, filled / 10));
}

/** The shape of the vectors that these filled cells spell, if they do. */
export function vectorShapeOf(cells: string[]): number[] | undefined {
  const byShape = new Map<string, ParsedVector[]>();
  for (const vector of cells.map(parseVector)) {
    if (typeof vector === 'string' || vector.values.length < 2) continue;
    const key = vector.shape.join();
    byShape.set(key, [...(byShape.get(key) ?? []), vector]);
  }
  const [commonest = []] = [...byShape.values()].sort((a, b) => b.length - a.length);
  const fractional = commonest.some(({ values }) => values.some(hasFraction));
  const longIds =
    !fractional &&
    commonest.some(({ values }) =>
      values.some((value) => Number.isFinite(value) && Math.abs(value) > FLOAT32_EXACT),
    );
  const fits = !longIds && enoughFit(commonest.length, cells.length, fractional);
  return fits ? commonest[0].shape : undefined;
}

/** Longer lists of numbers are tokens or features, unless they are multi-hot. */
export const MOST_LISTED_LABELS = 100;

/** Whether a list that fits no vector is worth keeping, since it may hold the numbers of labels. */
export function mayBeLabels(list: ArrayLike<unknown>): boolean {
  return list.length <= MOST_LISTED_LABELS && Array.from(list).every(Number.isInteger);
}

export function hasFraction(value: number): boolean {
  return Math.abs(value % 1) > 0;
}

/** Whether the cell is a vector, or was one before it was cut short. */
export function isVectorText(cell: string): boolean {
  const vector = parseVector(cell);
  return typeof vector === 'string' ? vector === CUT_SHORT : vector.values.length > 1;
}
