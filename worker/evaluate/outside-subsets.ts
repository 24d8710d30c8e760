/** Lists of rows that were made elsewhere, as entrants of a comparison. */
import { basename } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { budgetRows, isInRows, type SelectionBudget } from '../../protocol/methods/budget.ts';
import { counted, formatCount, quoted } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { readWeightedRows } from '../dataset/answers/weighted-rows.ts';
import type { Edited } from '../features/edited.ts';
import type { Pool } from '../features/pool.ts';
import type { JudgedSubset } from './judge.ts';

export interface OutsideSubset {
  subset: JudgedSubset;
  /** One of the request's that comes to as many rows, so that they share a ranking, or its count. */
  budget: SelectionBudget;
  warnings: string[];
}

/** The rows that methods choose among, and those that judge them. */
interface Sides {
  training: Pool;
  heldOut?: Pool;
}

async function readSubset(
  edited: Edited,
  { path, name }: NonNullable<ComparisonRequest['subsets']>[number],
  { training, heldOut }: Sides,
  job: Job,
): Promise<Omit<OutsideSubset, 'budget'>> {
  const [file, { dataset }] = [name ? `The subset ${quoted(name)}` : basename(path), edited];
  const listed = await readWeightedRows(dataset, path, job);
  if (listed.rows.length === 0) throw new InputError(`${file} lists no rows.`);

  const placeOf = new Int32Array(dataset.sources.rowCount).fill(-1);
  training.sourceRows.forEach((row, at) => (placeOf[row] = at));
  const [held, isTaken] = [new Set(heldOut?.sourceRows), new Uint8Array(placeOf.length)];
  const objectionTo = (row: number, weight: number): string | undefined => {
    if (weight === 0) return 'with a weight of 0';
    if (isTaken[row]) return 'listed before';
    if (placeOf[row] >= 0) return undefined;
    if (dataset.splitOfRow[row] !== 0) return 'of the test or validation split';
    if (held.has(row)) return 'held out for judging';
    return edited.isDropped(row) ? 'dropped by your edits' : 'unusable or without a label';
  };

  const [weightOf, objections] = [new Float32Array(training.size), new Map<string, number>()];
  const taken: number[] = [];
  for (const [at, row] of listed.rows.entries()) {
    const weight = listed.weights?.[at] ?? 1;
    const objection = objectionTo(row, weight);
    if (objection) {
      objections.set(objection, (objections.get(objection) ?? 0) + 1);
      continue;
    }
    [isTaken[row], weightOf[placeOf[row]]] = [1, weight];
    taken.push(placeOf[row]);
  }
  const why = Array.from(objections, ([reason, count]) => `${formatCount(count)} ${reason}`);
  const all = counted(listed.rows.length, 'row');
  if (taken.length === 0)
    throw new InputError(`${file}: none of its ${all} can be trained on (${why.join(', ')}).`);

  // In the order of the rows, so that the order of the file changes nothing.
  const rows = Int32Array.from(taken).sort();
  const weights = listed.weights && Float32Array.from(rows, (row) => weightOf[row]);
  const fewer = `${file} competes with ${formatCount(rows.length)} of its ${all}, against as many random ones. Left out: ${why.join(', ')}.`;
  return {
    subset: { rows, weights },
    warnings: [...listed.warnings, ...(why.length > 0 ? [fewer] : [])],
  };
}

/** Each keeps only the rows that a method could have chosen too. */
export async function readSubsets(
  edited: Edited,
  { subsets = [], budgets }: ComparisonRequest,
  sides: Sides,
  job: Job,
): Promise<OutsideSubset[]> {
  const read: OutsideSubset[] = [];
  for (const subset of subsets) {
    const found = await readSubset(edited, subset, sides, job);
    const count = found.subset.rows.length;
    const equal = budgets.find(
      (each) => each && isInRows(each) && budgetRows(each, sides.training.size) === count,
    );
    read.push({ ...found, budget: equal ?? { count } });
  }
  return read;
}
