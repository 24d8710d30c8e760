import { useEffect, useMemo } from 'react';
import { packRows } from '../../protocol/dataset/row-set.ts';
import { send } from '../engine/client.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { refreshEdits } from '../state/dataset/edits.ts';
import { refreshProject } from '../state/project/project.ts';
import { useLassoedRows } from '../state/view/masks.ts';

const POLL_INTERVAL_MS = 500;

/** Reports go one after another, so that the last to be made is the last to arrive. */
let reported: Promise<unknown> = Promise.resolve();

/** Polls, since a browser has only six connections for all of a notebook's windows and their calls. */
function followChanges(): () => void {
  let [seen, isStopped] = [-1, false];
  const poll = async (): Promise<void> => {
    // The status bar says so if the engine has gone.
    const changes: number = await send('GET', 'client/changes').then(
      (answer) => answer.json(),
      () => seen,
    );
    if (isStopped) return;
    if (changes !== seen) {
      refreshEdits();
      void refreshProject();
    }
    seen = changes;
    setTimeout(() => void poll(), POLL_INTERVAL_MS);
  };
  void poll();
  return () => void (isStopped = true);
}

/** In a window that Python has shown: takes up Python's edits, and tells it what is lassoed. */
export function ClientLink({ dataset }: { dataset: string }): null {
  const [lassoed, { rowCount }] = [useLassoedRows(), useSummary()];
  const rows = useMemo(() => packRows(lassoed, rowCount), [lassoed, rowCount]);
  useEffect(followChanges, []);
  useEffect(() => {
    reported = reported.then(() => send('PUT', 'client/lasso', { dataset, rows }).catch(() => {}));
  }, [dataset, rows]);
  return null;
}
