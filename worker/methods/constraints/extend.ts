/** Makes a coverage method's picks add to what the pinned rows already cover. */
import type { Work } from '../../compute/compute.ts';
import { spans, type Matrix } from '../../compute/matrix.ts';
import { joinRows, positions, rowsWhere, sortedBy, valuesAt } from '../../compute/order.ts';
import { PointCloud } from '../../compute/point-cloud.ts';
import { defineTask } from '../../compute/task.ts';
import { nearestAmong } from '../../signals/nearest-among.ts';
import { divideTask } from '../greedy/divide.ts';
import { farthestFirstTask } from '../kcenter/farthest-first.ts';

const REGION_ROWS = 8192;
const BLOCK_ROWS = 256;
/** Rows form a cluster if the nearest kept row is this many times as far as they are from each other. */
const SEPARATION = 2;
/** A cluster takes a pick's place if it is this many times as far from the kept rows. */
const LEAST_GAIN = 1.25;
/** How many spare rows are searched for uncovered clusters: for each exchange allowed, and in all. */
const SEARCHED = { each: 48, most: 2048, mostPairs: 2 ** 25 };

interface Spaced {
  rows: Int32Array;
  /** From each row to the nearest kept row. In a traversal, earlier rows count as kept. */
  gaps: Float32Array;
}

/** The first `count` of a farthest-first traversal that goes on from the kept rows. */
async function farthestFirst(
  { compute, job }: Work,
  matrix: Matrix,
  { rows, gaps }: Spaced,
  count = rows.length,
): Promise<Spaced> {
  if (count === 0) return { rows: new Int32Array(), gaps: new Float32Array() };
  const gapOf = new Map(Array.from(rows, (row, at) => [row, gaps[at]]));
  const regions =
    rows.length > REGION_ROWS
      ? await compute.run(divideTask, { matrix, rows, mostRows: REGION_ROWS }, job)
      : [rows];
  const inputs = regions.map((own) => ({
    matrix,
    rows: own,
    count: Math.min(count, own.length),
    startGaps: Float32Array.from(own, (row) => (gapOf.get(row) as number) ** 2),
    settings: undefined,
  }));
  const picks = await compute.map(farthestFirstTask, inputs, job);
  const picked = joinRows(picks.map(({ points }, at) => points.map((point) => regions[at][point])));
  const widths = picks.flatMap(({ points, priorities }, at) => [
    Math.sqrt(inputs[at].startGaps[points[0]]),
    ...priorities.subarray(1),
  ]);
  const falling = sortedBy(
    positions(picked.length),
    widths.map((width) => -width),
  ).subarray(0, count);
  return { rows: falling.map((at) => picked[at]), gaps: valuesAt(widths, falling) };
}

/**
 * The `excess` of the method's `picks` that add least to the pinned rows, which lie at `gaps` from
 * them. Only twice as many picks, those nearest to a pin, are put in question, so that a few pins
 * change a selection by a few rows.
 */
export async function redundantPicks(
  work: Work,
  matrix: Matrix,
  { rows: picks, gaps }: Spaced,
  excess: number,
): Promise<Set<number>> {
  const places = sortedBy(positions(picks.length), gaps).slice(0, 2 * excess);
  // Back in the method's order, which then settles ties.
  places.sort();
  const doubtful = { rows: places.map((at) => picks[at]), gaps: valuesAt(gaps, places) };
  const redundant = new Set(doubtful.rows);
  const spared = await farthestFirst(work, matrix, doubtful, places.length - excess);
  for (const row of spared.rows) redundant.delete(row);
  return redundant;
}

/**
 * The places of the rows that have others clearly nearer than any kept row, and come first among
 * those. A lone outlier has no such company.
 */
const clusterLeaders = defineTask(
  import.meta.url,
  'cluster-leaders',
  async ({ matrix, rows, gaps }: Spaced & { matrix: Matrix }, { device, job }) => {
    const [cloud, leaders] = [new PointCloud(matrix, rows), [] as number[]];
    for (const span of spans(rows.length, BLOCK_ROWS)) {
      job.throwIfCancelled();
      const lines = await cloud.squaredDistances(device, span);
      for (let point = span.start; point < span.end; point++) {
        const [start, reach] = [
          (point - span.start) * rows.length,
          (gaps[point] / SEPARATION) ** 2,
        ];
        let first = 0;
        while (first < rows.length && (first === point || lines[start + first] >= reach)) first++;
        if (reach > 0 && first > point && first < rows.length) leaders.push(point);
      }
    }
    return Int32Array.from(leaders);
  },
);

/** A quarter of them are the most wanted rows, and the others are spread evenly over the rest. */
function searchedAmong(spare: Int32Array, count: number): Int32Array {
  if (spare.length <= count) return spare;
  const leading = count >> 2;
  const step = (spare.length - leading) / (count - leading);
  return positions(count).map(
    (at) => spare[at < leading ? at : leading + Math.floor((at - leading) * step)],
  );
}

interface Extension {
  pinned: Int32Array;
  picks: Int32Array;
  /** The picks that may be given up, and the rows that may come in, the most wanted first. */
  movable: Int32Array;
  spare: Int32Array;
  mostExchanges: number;
}

/**
 * Gives each well-separated cluster that has no kept row the method's favourite among its rows, in
 * exchange for a pick that lies clearly nearer to a kept row. The result maps each pick that goes to
 * the row that takes its place.
 */
export async function exchangesForUncovered(
  work: Work,
  matrix: Matrix,
  { pinned, picks, movable, spare, mostExchanges }: Extension,
): Promise<Map<number, number>> {
  const [kept, exchanges] = [joinRows([pinned, picks]), new Map<number, number>()];
  const most = Math.min(mostExchanges, movable.length);
  const affordable = Math.ceil(SEARCHED.mostPairs / kept.length);
  const count = Math.min(SEARCHED.each * most, SEARCHED.most, affordable);
  const rows = searchedAmong(spare, count);
  if (rows.length < 2) return exchanges;
  const { distances: gaps } = await nearestAmong(work, matrix, rows, kept);
  const places = await work.compute.run(clusterLeaders, { matrix, rows, gaps }, work.job);
  if (places.length === 0) return exchanges;

  const leaders = { rows: places.map((at) => rows[at]), gaps: valuesAt(gaps, places) };
  const coming = await farthestFirst(work, matrix, leaders, Math.min(most, places.length));
  const offered = movable.slice(-count);
  const isOffered = new Set(offered);
  const staying = rowsWhere(kept, (row) => !isOffered.has(row));
  const { distances } = await nearestAmong(work, matrix, offered, staying);
  const going = await farthestFirst(work, matrix, { rows: offered, gaps: distances });
  for (let at = 0, last = offered.length - 1; at < coming.rows.length; at++, last--) {
    if (!(coming.gaps[at] > LEAST_GAIN * going.gaps[last])) break;
    exchanges.set(going.rows[last], coming.rows[at]);
  }
  return exchanges;
}
