import { useEffect, useState } from 'react';
import type { Neighbour } from '../../protocol/dataset/dataset.ts';
import { isCancelled } from '../../protocol/errors.ts';
import { call } from '../engine/client.ts';
import { openDataset } from '../state/dataset/dataset.ts';
import { release, shownRowOf, useRow, type ShownRow } from '../state/dataset/rows.ts';
import { showError } from '../state/jobs.ts';

export interface Detail {
  row: number;
  /** Undefined until it arrives. It may be cut short, as in a list, until the whole has come. */
  content: ShownRow | undefined;
  neighbours: Neighbour[] | undefined;
  /** Only where loading has failed. */
  retry: (() => void) | undefined;
}

/** A row in full. No part of it is ever that of the row which was shown before. */
export function useDetail(row: number): Detail {
  const [whole, setWhole] = useState<ShownRow & { row: number }>();
  const [near, setNear] = useState<{ row: number; neighbours: Neighbour[] }>();
  const [failedRow, setFailedRow] = useState<number>();
  const [[attempts, setAttempts], brief] = [useState(0), useRow(row)];
  useEffect(() => {
    const [{ id }, leaving] = [openDataset().handle, new AbortController()];
    Promise.all([
      call(id, 'rows', { rows: [row], full: true }, leaving).then(([found]) =>
        setWhole({ ...shownRowOf(found), row }),
      ),
      call(id, 'neighbours', { row }, leaving).then((neighbours) => setNear({ row, neighbours })),
    ]).catch((error: unknown) => {
      if (!isCancelled(error)) setFailedRow(row);
      showError(error);
    });
    return () => leaving.abort();
  }, [row, attempts]);
  useEffect(() => () => whole && release(whole), [whole]);
  const retry = (): void => {
    setFailedRow(undefined);
    setAttempts(attempts + 1);
  };
  return {
    row,
    content: whole?.row === row ? whole : brief,
    neighbours: near?.row === row ? near.neighbours : undefined,
    retry: failedRow === row ? retry : undefined,
  };
}
