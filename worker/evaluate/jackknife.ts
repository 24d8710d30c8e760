/** How much a measure owes to which rows happened to be held out. */
import type { Trial } from '../../protocol/experiment/experiment.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { Metrics } from '../models/metrics.ts';

/** The held-out rows are measured without each of so many groups, for a jackknife. */
const GROUPS = 10;

export function withoutEachGroup(size: number): Int32Array[] {
  return Array.from({ length: Math.min(GROUPS, size) }, (_, group) =>
    rowsWhere(positions(size), (row) => row % GROUPS !== group),
  );
}

export function finite(metrics: Metrics): Trial['values'] {
  return Object.fromEntries(Object.entries(metrics).filter(([, own]) => Number.isFinite(own)));
}

export function jackknifeErrors(replicates: Metrics[]): Metrics {
  const { length } = replicates;
  const errorOf = (name: string): number => {
    const mean = replicates.reduce((sum, each) => sum + each[name], 0) / length;
    const squares = replicates.reduce((sum, each) => sum + (each[name] - mean) ** 2, 0);
    return Math.sqrt((squares * (length - 1)) / length);
  };
  return Object.fromEntries(Object.keys(replicates[0]).map((name) => [name, errorOf(name)]));
}
