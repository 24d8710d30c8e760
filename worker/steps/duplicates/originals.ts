import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import type { Reason } from '../../../protocol/steps/steps.ts';
import type { CopyLinks } from '../../audit/copy-links.ts';
import { leastThousandths } from '../../audit/link-graph.ts';
import { NEARLY_EXACT } from '../../audit/similarity.ts';

/** A row of a crowd is compared with at most so many originals to which it has no link. */
const MOST_COMPARED = 3;
const STRONG = leastThousandths(THRESHOLDS.default);

/** Source rows that stay. A row is a copy of one only if the two themselves reach the threshold. */
export class Originals {
  private readonly copies: CopyLinks;
  private readonly threshold: number;
  private readonly least: number;
  /** The first original with each content, of each point, linked to each point and in each crowd. */
  private readonly ofContent: Int32Array;
  private readonly ofPoint: Int32Array;
  private readonly beside: Int32Array;
  private readonly ofCrowd: Int32Array;
  /** The original that was last found for each point, since its other rows will ask too. */
  private readonly found: Int32Array;

  constructor(copies: CopyLinks, threshold: number) {
    [this.copies, this.threshold, this.least] = [copies, threshold, leastThousandths(threshold)];
    const none = (): Int32Array => new Int32Array(copies.points.length).fill(-1);
    [this.ofContent, this.ofPoint, this.beside] = [none(), none(), none()];
    [this.ofCrowd, this.found] = [none(), none()];
  }

  add(row: number): void {
    const { exact, points, graph } = this.copies;
    const [point, crowd] = [points[row], graph.crowds[points[row]]];
    if (this.ofContent[exact[row]] < 0) this.ofContent[exact[row]] = row;
    if (this.ofPoint[point] >= 0) return;
    this.ofPoint[point] = row;
    if (crowd < 0) return;
    if (this.ofCrowd[crowd] < 0) this.ofCrowd[crowd] = row;
    for (let at = graph.starts[point]; at < graph.starts[point + 1]; at++) {
      if (graph.thousandths[at] < STRONG) break;
      if (this.beside[graph.others[at]] < 0) this.beside[graph.others[at]] = row;
    }
  }

  /** An original of which the row is a copy, an exact one if there is any; -1 if there is none. */
  of(row: number): number {
    const { exact, points } = this.copies;
    const [twin, point] = [this.ofContent[exact[row]], points[row]];
    if (twin >= 0 || this.threshold > NEARLY_EXACT) return twin;
    if (this.ofPoint[point] >= 0) return this.ofPoint[point];
    if (this.found[point] < 0) this.found[point] = this.linked(point) ?? this.inCrowd(point) ?? -1;
    return this.found[point];
  }

  private linked(point: number): number | undefined {
    const { starts, others, thousandths } = this.copies.graph;
    for (let at = starts[point]; at < starts[point + 1] && thousandths[at] >= this.least; at++)
      if (this.ofPoint[others[at]] >= 0) return this.ofPoint[others[at]];
    return undefined;
  }

  /** The rows around which the search linked a crowd may not be the ones that stay. */
  private inCrowd(point: number): number | undefined {
    const { points, graph, compare } = this.copies;
    const { starts, others, thousandths, crowds } = graph;
    // Without one link that reaches the threshold, it is unlikely to reach it with any row.
    if (!compare || crowds[point] < 0 || thousandths[starts[point]] < this.least) return undefined;
    const tried: number[] = [];
    const isCopyOf = (original: number): boolean =>
      original >= 0 &&
      !tried.includes(original) &&
      tried.push(original) <= MOST_COMPARED &&
      compare(point, points[original]) >= this.threshold;
    if (isCopyOf(this.ofCrowd[crowds[point]])) return this.ofCrowd[crowds[point]];
    for (let at = starts[point]; at < starts[point + 1] && thousandths[at] >= STRONG; at++) {
      if (tried.length >= MOST_COMPARED) break;
      const original =
        this.found[others[at]] >= 0 ? this.found[others[at]] : this.beside[others[at]];
      if (isCopyOf(original)) return original;
    }
    return undefined;
  }
}

/** Such as "exact copy of row 812". `place` names a held-out split. */
export function copyReason({ exact }: CopyLinks, row: number, other: number, place = ''): Reason {
  const kind = exact[row] === exact[other] ? 'exact' : 'near';
  return { text: `${kind} copy of ${place && `${place} `}row ${other}`, other };
}
