import { useEffect } from 'react';
import type { RowDetail } from '../../../protocol/dataset/dataset.ts';
import { call } from '../../engine/client.ts';
import { showError } from '../jobs.ts';
import { oneAtATime } from '../newest.ts';
import { viewStore } from './dataset-store.ts';
import { useDataset } from './dataset.ts';

export interface ShownRow {
  cells: RowDetail['cells'];
  pictureUrl: string | null;
  boxes?: RowDetail['boxes'];
}

const MOST_HELD = 4000;
const ROWS_PER_CALL = 100;

const useRows = viewStore<{ held: Map<number, ShownRow> }>(
  () => ({ held: new Map() }),
  ({ held }) => held.forEach(release),
);
/** How many components on screen want each row. */
const wanted = new Map<number, number>();

export function shownRowOf({ cells, picture, boxes }: RowDetail): ShownRow {
  return { cells, boxes, pictureUrl: picture && URL.createObjectURL(new Blob([picture.slice()])) };
}

export function release({ pictureUrl }: ShownRow): void {
  if (pictureUrl) URL.revokeObjectURL(pictureUrl);
}

const fetchWanted = oneAtATime(async () => {
  // Lets every component of one render ask before the first call goes.
  await Promise.resolve();
  const id = useDataset.getState().open?.handle.id;
  const before = useRows.getState().held;
  const rows = [...wanted.keys()].filter((row) => !before.has(row)).slice(0, ROWS_PER_CALL);
  if (!id || rows.length === 0) return;
  const details = await call(id, 'rows', { rows }).catch((error: unknown) => {
    if (before === useRows.getState().held) showError(error);
  });
  if (!details || before !== useRows.getState().held) return;

  const held = new Map(before);
  for (const detail of details) held.set(detail.row, shownRowOf(detail));
  for (const [row, shown] of held) {
    if (held.size <= MOST_HELD) break;
    if (!wanted.has(row) && held.delete(row)) release(shown);
  }
  useRows.setState({ held });
  fetchWanted();
});

/** A row's cells and picture; undefined until they have arrived. */
export function useRow(row: number): ShownRow | undefined {
  useEffect(() => {
    wanted.set(row, (wanted.get(row) ?? 0) + 1);
    fetchWanted();
    return () => {
      const others = (wanted.get(row) ?? 1) - 1;
      if (others > 0) wanted.set(row, others);
      else wanted.delete(row);
    };
  }, [row]);
  return useRows((state) => state.held.get(row));
}
