import type { Curve } from '../../../protocol/methods/diagnostics.ts';
import { thinned } from '../diagnostics.ts';

/** One value for each round, counted from 1, as a series of a curve. */
export function seriesOf(name: string, values: number[]): Curve['series'][number] {
  const rounds = values.map((_, at) => at + 1);
  return { name, ...thinned(rounds, values) };
}

/** Counts the different rows that the rounds have reached. */
export class Coverage {
  private readonly seen: Uint8Array;
  private readonly percents: number[] = [];
  private count = 0;

  constructor(size: number) {
    this.seen = new Uint8Array(size);
  }

  /** Call once for each round. Gives the rows back. */
  note(rows: Int32Array): Int32Array {
    for (let at = 0; at < rows.length; at++) {
      this.count += 1 - this.seen[rows[at]];
      this.seen[rows[at]] = 1;
    }
    this.percents.push((100 * this.count) / this.seen.length);
    return rows;
  }

  curve(xLabel: string): Curve {
    const series = [seriesOf('Seen', this.percents)];
    return { type: 'curve', title: 'Rows seen so far', xLabel, yLabel: '% of rows', series };
  }
}
