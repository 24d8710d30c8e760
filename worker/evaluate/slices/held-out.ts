/** The held-out rows of a comparison, cut by the column that its results are split by. */
import { InputError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { groupRows, joinRows, positions } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { filterNames, findName } from '../../steps/filter/names.ts';
import { sliceNumbers, sliceTexts } from './slicing.ts';

/** Fewer than for shifts, since each range needs enough held-out rows to be measured on. */
const RANGES = 5;
const MOST_SLICES = 100;

export interface HeldOutSlices {
  column: string;
  /** Ranges in order, and values from the commonest. `rows` are those of the held-out pool. */
  slices: { name: string; rows: Int32Array }[];
}

/** `wanted` is anything that a filter can name. `judged` are the pool's rows that are measured. */
export async function sliceHeldOut(
  workspace: Workspace,
  { heldOut, judged }: { heldOut: Pool; judged: Int32Array },
  { wanted, tokenizer }: { wanted: string; tokenizer?: string },
  job: Job,
): Promise<HeldOutSlices> {
  const [{ services }, { name: file }] = [workspace, workspace.edited.dataset.sources];
  const context = { ...services, workspace, pool: heldOut, seed: 0, job, tokenizer };
  const named = await findName({ ...context, standings: new Uint8Array() }, wanted);
  if (!named) {
    const known = listed(
      filterNames(workspace).map(({ name }) => name),
      12,
    );
    throw new InputError(`${file} has no column ${quoted(wanted)} to split by. It has: ${known}.`);
  }
  const read = (at: number): unknown => named.read(heldOut.sourceRows[at]);
  const slicing =
    named.kind === 'number'
      ? sliceNumbers(judged, (at) => Number(read(at) ?? NaN), RANGES)
      : sliceTexts(judged, (at) => String(read(at) ?? ''), RANGES);
  if (!slicing)
    throw new InputError(
      `${file}: most held-out rows have a value of their own in ${named.name}, so results cannot be split by it.`,
    );
  const { names, sliceOf, isRanges } = slicing;
  const slices: HeldOutSlices['slices'] = groupRows(
    positions(judged.length),
    Int32Array.from(sliceOf),
    names.length,
  )
    .map((places, at) => ({ name: names[at], rows: places.map((place) => judged[place]) }))
    .filter(({ rows }) => rows.length > 0);
  if (!isRanges && named.kind !== 'number')
    slices.sort((a, b) => b.rows.length - a.rows.length || (a.name < b.name ? -1 : 1));
  const rest = slices.length > MOST_SLICES ? slices.splice(MOST_SLICES - 1) : [];
  if (rest.length > 0)
    slices.push({ name: '(all others)', rows: joinRows(rest.map(({ rows }) => rows)) });
  return { column: named.name, slices };
}
