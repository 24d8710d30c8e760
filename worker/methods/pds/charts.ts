import type { Curve, FigureTable } from '../../../protocol/methods/diagnostics.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Task } from '../../compute/task.ts';
import type { Context } from '../../signals/signal.ts';
import { meanScores, rankAgreement } from './scores.ts';

const COMPARED_ROWS = 2000;
/** The curves are drawn anew for each budget, so they stay this short. */
const CURVE_STEPS = 100;

/** Each checkpoint's rank correlation with the mean of the others. */
export function agreements(byCheckpoint: Float64Array[]): number[] {
  const compared = new Random(0).sample(positions(byCheckpoint[0].length), COMPARED_ROWS);
  const sampled = byCheckpoint.map((scores) => Float64Array.from(compared, (row) => scores[row]));
  return sampled.map((own) =>
    rankAgreement(own, new Float64Array(meanScores(sampled.filter((each) => each !== own)))),
  );
}

export function agreementTable(warmUps: number[], agreement: number[]): FigureTable {
  return {
    type: 'table',
    title: 'Do the checkpoints agree?',
    columns: ['From step', 'Rank correlation with the others'],
    rows: warmUps.map((warmUp, at) => [warmUp, Number(agreement[at].toFixed(2))]),
  };
}

/** `task` trains a proxy on some rows, and gives the target's loss along the way. */
export async function learningCurves<Run>(
  { pool, seed, compute, job }: Context,
  task: Task<Run & { rows: Int32Array; steps: number }, { x: number[]; y: number[] }>,
  run: Run,
  kept: Int32Array,
): Promise<Curve> {
  const random = new Random(seedFor(seed, 'pds', 'rival')).sample(
    positions(pool.size),
    kept.length,
  );
  const runs = [kept, random].map((rows) => ({ ...run, rows, steps: CURVE_STEPS }));
  const [own, rival] = await compute.map(task, runs, job);
  return {
    type: 'curve',
    title: 'Target loss while the proxy trains',
    xLabel: 'Steps',
    yLabel: 'Loss',
    series: [
      { name: 'kept', ...own },
      { name: 'random', ...rival },
    ],
  };
}
