import type { Layout } from '../protocol/methods/results.ts';
import type { Job } from './compute/job.ts';
import { bySourceRow } from './features/pool.ts';
import { requireRoomIn } from './methods/room.ts';
import type { Workspace } from './methods/workspace.ts';
import { FEWEST_UMAP_ROWS, pcaLayout, umapLayout } from './signals/layout.ts';

const SHORTEST_FRAME_MS = 120;
/** The window needs longer over a frame of more rows, and must have time left for the curator. */
const FRAME_MS_PER_ROW = 0.002;

/** Every usable training row's place, whatever the edits. `onFrame` is given PCA first. */
export async function layOut(
  workspace: Workspace,
  seed: number,
  job: Job,
  onFrame?: (frame: Layout) => void,
): Promise<Layout> {
  const { dataset, features, whole: pool } = workspace.edited.original;
  const { rowCount } = dataset.sources;
  if (features.isPlane) {
    const xy = bySourceRow({ sourceRows: features.rows }, features.asGiven().data, rowCount, 2);
    return {
      kind: 'features',
      xy: xy.map((value, at) => (dataset.splitOfRow[at >> 1] ? NaN : value)),
    };
  }
  const framed = (kind: Layout['kind'], xy: Float32Array): Layout => ({
    kind,
    xy: bySourceRow(pool, xy, rowCount, 2),
  });
  const context = { ...workspace.services, pool, seed, job };
  if (pool.size < FEWEST_UMAP_ROWS || features.matrix.columns === 1)
    return framed('pca', await pcaLayout(context));

  requireRoomIn(workspace, { title: 'the map', needs: ['features'] });
  onFrame?.(framed('pca', await pcaLayout(context)));
  const interval = Math.max(SHORTEST_FRAME_MS, FRAME_MS_PER_ROW * pool.size);
  let shown = performance.now();
  const settled = await umapLayout(context, (xy) => {
    if (!onFrame || performance.now() - shown < interval) return;
    onFrame(framed('umap', xy));
    shown = performance.now();
  });
  return framed('umap', settled);
}
