import type { Matrix } from '../../compute/matrix.ts';
import type { Task } from '../../compute/task.ts';

export interface Region<Settings = undefined> {
  matrix: Matrix;
  /** At least one. */
  rows: Int32Array;
  /** How many picks are wanted. It must not change which ones come first. */
  count: number;
  settings: Settings;
}

/** At least `count` picks of a region, with a value for each in every array. */
export interface Picks {
  /** Positions in the region's rows. */
  points: Int32Array;
  /** How much the pick is wanted, on a scale that all regions share. The first is not read. */
  priorities: Float32Array;
  /** What the method minimises, once this pick is made. */
  losses: Float32Array;
}

/** A method that adds one row at a time, so that each budget's subset holds all smaller ones. */
export interface Greedy<Settings = undefined> {
  /** What its orders are cached under. Give it a new number whenever they change. */
  name: string;
  task: Task<Region<Settings>, Picks>;
  settings: Settings;
  /** A class with more rows is cut into regions, which keeps the cost linear in the rows. */
  mostRows: number;
}

/** For methods that hold something for each pair of rows: at most about 200 MB a thread. */
export const MOST_PAIRED_ROWS = 7168;

export function createPicks(count: number): Picks {
  return {
    points: new Int32Array(count),
    priorities: new Float32Array(count),
    losses: new Float32Array(count),
  };
}
