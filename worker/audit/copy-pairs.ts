import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import type { Job } from '../compute/job.ts';
import type { Workspace } from '../methods/workspace.ts';
import { remember } from '../signals/signal.ts';
import { containedLinks, copyLinks, type CopyLinks } from './copy-links.ts';
import { linksOf } from './link-graph.ts';
import { originalContext, pointsOf, type Points } from './points.ts';
import { rankedLinks, type Link } from './similarity.ts';

/** Every pair that some threshold takes for copies, as the audit lists them. */
export interface CopyPairs extends Pick<CopyLinks, 'exact' | 'areas' | 'tooFewDimensions'> {
  /** By source row: the rows of its point, ascending, or none if it is not the first of them. */
  members: number[][];
  /** Between points, most similar first. */
  links: Link[];
  /** From a training row to a held-out row whose text it contains, most similar first. */
  contained: Link[];
  /** The other rows that lie nearest to these by their features. */
  rowsAround(rows: number[]): number[];
}

function surroundings({ members, graph }: Points, rowCount: number): CopyPairs['rowsAround'] {
  const places = new Int32Array(rowCount);
  members.forEach((rows, place) => rows.forEach((row) => (places[row] = place)));
  return (rows) => {
    const own = new Set(rows.map((row) => places[row]));
    const around = [...own].flatMap((place) => [
      ...graph.rows.subarray(place * graph.size, (place + 1) * graph.size),
    ]);
    return [...new Set(around)].filter((at) => !own.has(at)).map((at) => members[at][0]);
  };
}

/** Depends on no class, edit or threshold, so it is found once for an open dataset. */
export function copyPairs(workspace: Workspace, seed: number, job: Job): Promise<CopyPairs> {
  const context = originalContext(workspace, seed, job);
  return remember(context, { name: 'copy-pairs', uses: [], memoryOnly: true }, async () => {
    const copies = await copyLinks(workspace, { seed, lowest: THRESHOLDS.lowest }, job);
    const { points, graph, exact, areas, tooFewDimensions } = copies;
    const members = Array.from(points, (): number[] => []);
    points.forEach((point, row) => members[point].push(row));
    return {
      members,
      exact,
      areas,
      tooFewDimensions,
      links: rankedLinks(linksOf(graph)),
      contained: await containedLinks(workspace, copies, job),
      rowsAround: surroundings(await pointsOf(workspace, seed, job), points.length),
    };
  });
}
