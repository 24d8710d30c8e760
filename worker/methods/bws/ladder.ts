import type { Work } from '../../compute/compute.ts';
import type { Device } from '../../compute/device.ts';
import { toShared } from '../../compute/matrix.ts';
import { joinRows, sumOf } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import { addRows, addSums, emptySums, type RidgeSums } from '../../models/ridge.ts';
import { sizesOf } from '../quotas.ts';
import { rankAt, rowsOf, type Window } from './windows.ts';

const RUNGS = 40;

/**
 * Per-class rankings, with the ridge sums of all rows above each 2.5 % mark. Any window's sums are
 * then one rung minus another, put right by the few rows between its ends and those rungs.
 */
export interface Ladder {
  rankings: Int32Array[];
  /** `RUNGS + 1` sums, one after another, in shared memory. */
  sums: Float64Array;
}

function ranksOfRung(rankings: Int32Array[], rung: number): number[] {
  return rankings.map((rows) => rankAt((100 * rung) / RUNGS, rows.length));
}

/** The rows from rank `from` up to rank `to`; none from a class where `to` comes first. */
function between(rankings: Int32Array[], from: number[], to: number[]): Int32Array {
  return joinRows(rankings.map((rows, label) => rows.subarray(from[label], to[label])));
}

const sumRows = defineTask(
  import.meta.url,
  'sum-rows',
  async (input: { examples: Examples; rows: Int32Array; into: RidgeSums }, { device }) => {
    await addRows(device, input.examples, input.into, input.rows);
  },
);

function rungOf({ sums }: Ladder, rung: number): RidgeSums {
  const length = sums.length / (RUNGS + 1);
  return sums.subarray(rung * length, (rung + 1) * length);
}

export async function buildLadder(
  { compute, job }: Work,
  examples: Examples,
  rankings: Int32Array[],
): Promise<Ladder> {
  const sums = new Float64Array(
    new SharedArrayBuffer((RUNGS + 1) * emptySums(examples).byteLength),
  );
  const ladder = { rankings: rankings.map(toShared), sums };
  const inputs = Array.from({ length: RUNGS }, (_, rung) => ({
    examples,
    rows: between(rankings, ranksOfRung(rankings, rung), ranksOfRung(rankings, rung + 1)),
    into: rungOf(ladder, rung + 1),
  }));
  await compute.map(sumRows, inputs, job, 'Preparing the windows');
  for (let rung = 1; rung < RUNGS; rung++) addSums(rungOf(ladder, rung + 1), rungOf(ladder, rung));
  return ladder;
}

export async function windowSums(
  device: Device,
  examples: Examples,
  ladder: Ladder,
  window: Window,
): Promise<RidgeSums> {
  const { rankings } = ladder;
  const rowsPerRung = sumOf(sizesOf(rankings)) / RUNGS;
  const sums = emptySums(examples);
  if (sumOf(window.quotas) <= rowsPerRung / 2) {
    await addRows(device, examples, sums, rowsOf(rankings, window));
    return sums;
  }
  const addAbove = async (ranks: number[], sign: 1 | -1): Promise<void> => {
    const rung = Math.round(sumOf(ranks) / rowsPerRung);
    const marks = ranksOfRung(rankings, rung);
    addSums(sums, rungOf(ladder, rung), sign);
    await addRows(device, examples, sums, between(rankings, marks, ranks), sign);
    await addRows(device, examples, sums, between(rankings, ranks, marks), sign === 1 ? -1 : 1);
  };
  await addAbove(
    window.offsets.map((offset, label) => offset + window.quotas[label]),
    1,
  );
  await addAbove(window.offsets, -1);
  return sums;
}
