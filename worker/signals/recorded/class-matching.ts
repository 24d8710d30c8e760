/** Which class each of a model's outputs stands for, from names, from numbers and from agreement. */
import { spellingKey } from '../../dataset/cells.ts';

/** For each output, a position in the dataset's classes, or -1. */
export type ClassMap = Int32Array;

/** Agreement below this, on a scale from chance at 0 to all rows at 1, is that of other data. */
export const LEAST_KAPPA = 0.4;
/** In standard errors. It is high because the best of all orders is bound to look good. */
const CLEAR_LEAD = 4;

/** How many rows of each class have each output as their recorded label, or as their prediction. */
export class Contingency {
  total = 0;
  private readonly cells = new Map<number, number>();
  private readonly ofOutput: Float64Array;
  private readonly ofClass: Float64Array;

  constructor(outputs: number, classCount: number) {
    [this.ofOutput, this.ofClass] = [new Float64Array(outputs), new Float64Array(classCount)];
  }

  add(output: number, label: number): void {
    const cell = output * this.ofClass.length + label;
    this.cells.set(cell, (this.cells.get(cell) ?? 0) + 1);
    this.ofOutput[output]++;
    this.ofClass[label]++;
    this.total++;
  }

  /** The classes that have a row. */
  get classes(): number[] {
    return [...this.ofClass.keys()].filter((label) => this.ofClass[label] > 0);
  }

  agreeing(map: ClassMap): number {
    return map.reduce((sum, label, output) => sum + this.countOf(output, label), 0);
  }

  /** Cohen's kappa. A map that was `fitted` to these rows is not credited with each output's first. */
  kappa(map: ClassMap, fitted = false): number {
    const free = fitted ? map.filter((label, output) => this.countOf(output, label) > 0).length : 0;
    const share = (this.agreeing(map) - free) / Math.max(1, this.total - free);
    const pairs = map.reduce(
      (sum, label, at) => sum + this.ofOutput[at] * (this.ofClass[label] ?? 0),
      0,
    );
    const chance = pairs / this.total ** 2;
    return chance < 1 ? (share - chance) / (1 - chance) : 1;
  }

  /** McNemar's test, on the outputs where the two maps differ. */
  isClearlyBetter(map: ClassMap, than: ClassMap): boolean {
    const own = (one: ClassMap, other: ClassMap): number =>
      this.agreeing(one.map((label, output) => (label === other[output] ? -1 : label)));
    const [won, lost] = [own(map, than), own(than, map)];
    return won - lost > CLEAR_LEAD * Math.sqrt(won + lost);
  }

  /** `start` with its gaps filled from the fullest cell down, each class being given once. */
  completed(start: ClassMap): ClassMap {
    const [map, taken, width] = [start.slice(), new Set(start), this.ofClass.length];
    const fullest = [...this.cells].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    for (const [cell, count] of fullest) {
      const [output, label] = [Math.floor(cell / width), cell % width];
      // A model may have had several outputs for what is now one class.
      const isMerged = count > 1 && count === this.ofOutput[output];
      if (map[output] < 0 && (isMerged || !taken.has(label))) taken.add((map[output] = label));
    }
    return map;
  }

  private countOf(output: number, label: number): number {
    return label < 0 ? 0 : (this.cells.get(output * this.ofClass.length + label) ?? 0);
  }
}

/** Exactly, or else whatever their case and spacing. */
export function mapByName(outputNames: string[], classNames: string[]): ClassMap {
  const loosely = (name: string): string => spellingKey(name).replace(/[\s_]+/g, '_');
  const exact = new Map(classNames.map((name, label) => [name, label]));
  const loose = new Map(classNames.map((name, label) => [loosely(name), label]));
  return Int32Array.from(outputNames, (name) => exact.get(name) ?? loose.get(loosely(name)) ?? -1);
}

/**
 * The usual ways to number classes, likeliest first: a class that is a number as that number; the
 * classes with rows, or all, in Winnow's order; and as sorted strings, where "10" comes before "2".
 */
export function usualMaps(outputs: number, classNames: string[], present: number[]): ClassMap[] {
  const inOrder = (labels: number[]): ClassMap[] =>
    labels.length > outputs
      ? []
      : [Int32Array.from({ length: outputs }, (_, at) => labels[at] ?? -1)];
  const asStrings = (a: number, b: number): number => (classNames[a] < classNames[b] ? -1 : 1);
  const numbered = mapByName(
    Array.from({ length: outputs }, (_, at) => String(at)),
    classNames,
  );
  const covered = new Set(numbered);
  return [
    ...(present.every((label) => covered.has(label)) ? [numbered] : []),
    ...[present, [...classNames.keys()]].flatMap(inOrder),
    ...inOrder(present.toSorted(asStrings)),
  ];
}
