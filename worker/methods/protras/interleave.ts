import { joinRows, positions, sortedBy } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { coverAfter, type Cover, type Traversal } from './cover.ts';

interface Parts {
  opening: Traversal;
  regions: Int32Array[];
  /** Each region's picks and moves, after those of the opening. Its other values skip the opening. */
  parts: Traversal[];
  count: number;
}

type Moves = Pick<Traversal, 'moveCounts' | 'movedRows' | 'movedDistances'>;

/** A pick cannot come before those that led to it, so it is only as urgent as the least of them. */
export function urgenciesOf({ burdens }: Traversal): Float64Array {
  let least = Infinity;
  return burdens.map((burden) => (least = Math.min(least, burden)));
}

/**
 * The cost and the mean distance after each pick from `first` on, given the cover before it.
 * Going backwards a group only gains rows, so that its radius needs no search.
 */
function replay(
  { moveCounts, movedRows, movedDistances }: Moves,
  first: number,
  { owners, distances }: Cover,
): { costChanges: Float64Array; distanceChanges: Float64Array; isCovered: boolean } {
  const count = moveCounts.length;
  const formerOwners = new Int32Array(movedRows.length);
  const formerDistances = new Float64Array(movedRows.length);
  const [costChanges, distanceChanges] = [new Float64Array(count), new Float64Array(count)];
  for (let pick = first, move = moveCounts[first - 1]; pick < count; pick++) {
    for (; move < moveCounts[pick]; move++) {
      const row = movedRows[move];
      [formerOwners[move], formerDistances[move]] = [owners[row], distances[row]];
      distanceChanges[pick] += movedDistances[move] - distances[row];
      [owners[row], distances[row]] = [pick, movedDistances[move]];
    }
  }

  const [sizes, radii] = [new Int32Array(count), new Float64Array(count)];
  const join = (group: number, distance: number): number => {
    const before = sizes[group] * radii[group];
    radii[group] = Math.max(radii[group], distance);
    return ++sizes[group] * radii[group] - before;
  };
  owners.forEach((group, row) => join(group, distances[row]));
  for (let pick = count - 1; pick >= first; pick--) {
    costChanges[pick] = sizes[pick] * radii[pick];
    for (let move = moveCounts[pick - 1]; move < moveCounts[pick]; move++)
      costChanges[pick] -= join(formerOwners[move], formerDistances[move]);
  }
  return { costChanges, distanceChanges, isCovered: distances.every((each) => each === 0) };
}

/** One traversal of at most `count` picks: the opening, then the regions' by falling urgency. */
function interleave({ opening, regions, parts, count: most }: Parts): Traversal {
  const first = opening.picks.length;
  const regionOf = joinRows(
    parts.map(({ burdens }, at) => new Int32Array(burdens.length).fill(at)),
  );
  const keys = parts.flatMap((part) => Array.from(urgenciesOf(part), (urgency) => -urgency));
  const turns = sortedBy(positions(keys.length), keys).subarray(0, most - first);

  const count = first + turns.length;
  const room = [opening, ...parts].reduce((sum, { movedRows }) => sum + movedRows.length, 0);
  const [picks, moveCounts, movedRows] = [count, count, room].map((size) => new Int32Array(size));
  const [costs, meanDistances, burdens, movedDistances] = [count, count, count, room].map(
    (size) => new Float64Array(size),
  );
  const whole = { picks, costs, meanDistances, burdens, moveCounts, movedRows, movedDistances };
  for (const name of Object.keys(whole) as (keyof Traversal)[]) whole[name].set(opening[name]);

  const taken = new Int32Array(regions.length).fill(first);
  let moves = opening.movedRows.length;
  turns.forEach((turn, at) => {
    const region = regionOf[turn];
    const [rows, part, own] = [regions[region], parts[region], taken[region]++];
    for (let move = part.moveCounts[own - 1]; move < part.moveCounts[own]; move++) {
      movedRows[moves] = rows[part.movedRows[move]];
      movedDistances[moves++] = part.movedDistances[move];
    }
    picks[first + at] = rows[part.picks[own]];
    burdens[first + at] = part.burdens[own - first];
    moveCounts[first + at] = moves;
  });

  const size = regions.reduce((sum, rows) => sum + rows.length, 0);
  const changes = replay(whole, first, coverAfter(opening, first, size));
  // A cost of 0 means that nothing is left to pick, which rounding must neither claim nor hide.
  const after = (value: number, change: number): number =>
    Math.max(Number.MIN_VALUE, value + change / size);
  for (let pick = first; pick < count; pick++) {
    costs[pick] = after(costs[pick - 1], changes.costChanges[pick]);
    meanDistances[pick] = after(meanDistances[pick - 1], changes.distanceChanges[pick]);
  }
  if (changes.isCovered) costs[count - 1] = meanDistances[count - 1] = 0;
  return {
    ...whole,
    movedRows: movedRows.slice(0, moves),
    movedDistances: movedDistances.slice(0, moves),
  };
}

export const interleaveTask = defineTask(import.meta.url, 'interleave-regions', interleave);
