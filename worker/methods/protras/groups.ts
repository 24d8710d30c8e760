import type { Cover } from './cover.ts';

/** A cover that can grow: each pick's rows, kept up to date as rows move to new picks. */
export class Groups {
  readonly owners: Int32Array;
  readonly distances: Float64Array;
  /** Each group's rows, ascending. */
  readonly members: number[][];
  /** Each group's row that is farthest from its pick; the first of equals. */
  readonly farthest: number[] = [];
  /** Rows times radius: the most that a group can add to any clustering's error. */
  readonly burdens: number[] = [];
  private readonly distanceSums: number[] = [];

  constructor({ owners, distances, weights }: Cover) {
    this.owners = owners;
    this.distances = distances;
    this.members = Array.from(weights, () => []);
    if (weights.length > 0) owners.forEach((group, row) => this.members[group].push(row));
    this.members.forEach((_, group) => this.refresh(group));
  }

  /** Makes a new group of the ascending `rows`, which lie at `distances` from its pick. */
  add(rows: number[], distances: number[]): void {
    const group = this.members.length;
    const changed = new Set([group]);
    rows.forEach((row, at) => {
      if (this.owners[row] >= 0) changed.add(this.owners[row]);
      this.owners[row] = group;
      this.distances[row] = distances[at];
    });
    this.members.push(rows.slice());
    for (const each of changed) this.refresh(each);
  }

  /** Summed afresh each time, so that rounding never depends on where a run was resumed. */
  survey(): { cost: number; meanDistance: number; heaviest: number } {
    const { burdens, distanceSums, owners } = this;
    let [burden, distance, heaviest] = [0, 0, 0];
    for (let group = 0; group < burdens.length; group++) {
      burden += burdens[group];
      distance += distanceSums[group];
      if (burdens[group] > burdens[heaviest]) heaviest = group;
    }
    return { cost: burden / owners.length, meanDistance: distance / owners.length, heaviest };
  }

  private refresh(group: number): void {
    const { owners, distances } = this;
    const rows = this.members[group];
    let [count, sum, radius, farthest] = [0, 0, -1, -1];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (owners[row] !== group) continue;
      rows[count++] = row;
      sum += distances[row];
      if (distances[row] <= radius) continue;
      radius = distances[row];
      farthest = row;
    }
    rows.length = count;
    this.farthest[group] = farthest;
    this.burdens[group] = count * radius;
    this.distanceSums[group] = sum;
  }
}
