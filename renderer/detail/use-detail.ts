import { useEffect, useState } from 'react';
import type { Neighbour } from '../../protocol/dataset/dataset.ts';
import { call } from '../engine/client.ts';
import { openDataset } from '../state/dataset/dataset.ts';
import { release, shownRowOf, type ShownRow } from '../state/dataset/rows.ts';
import { showError } from '../state/jobs.ts';

export type Detail = ShownRow & { row: number; neighbours: Neighbour[] };

/** A row in full. Until it arrives this is the previous row's, so that nothing flickers. */
export function useDetail(row: number): Detail | undefined {
  const [detail, setDetail] = useState<Detail>();
  useEffect(() => {
    const [{ id }, leaving] = [openDataset().handle, new AbortController()];
    const asked = [
      call(id, 'rows', { rows: [row], full: true }, leaving),
      call(id, 'neighbours', { row }, leaving),
    ] as const;
    Promise.all(asked).then(
      ([[found], neighbours]) => setDetail({ ...shownRowOf(found), row, neighbours }),
      showError,
    );
    return () => leaving.abort();
  }, [row]);
  useEffect(() => () => detail && release(detail), [detail]);
  return detail;
}
