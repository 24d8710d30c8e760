import { useEffect, useMemo, useState, type ReactElement } from 'react';
import type { RowDynamics } from '../../protocol/methods/dynamics.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { call } from '../engine/client.ts';
import { launchSeed } from '../engine/launch.ts';
import { DiagnosticChart } from '../method/DiagnosticChart.tsx';
import { openDataset, useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { useDynamics } from '../state/view/cartography.ts';
import { Notice } from '../ui/Notice.tsx';
import './recording.css';
import { curveOf } from './row-curve.ts';

type Answer = { row: number; curves: RowDynamics | null; failure?: string };

function Curve({ row, path, source }: { row: number; path: string; source: string }): ReactElement {
  const { labels, classes } = useSummary();
  const [answer, setAnswer] = useState<Answer>();
  const label = labels[row];
  useEffect(() => {
    const leaving = new AbortController();
    call(openDataset().handle.id, 'rowDynamics', { path, row, seed: launchSeed }, leaving).then(
      (curves) => setAnswer({ row, curves }),
      (error: unknown) =>
        isCancelled(error) || setAnswer({ row, curves: null, failure: reportOf(error).message }),
    );
    return () => leaving.abort();
  }, [row, label, path, source]);
  // No part of it is ever that of the row which was shown before.
  const own = answer?.row === row ? answer : undefined;
  const chart = useMemo(
    () => (own?.curves ? curveOf(own.curves, label, classes, source) : undefined),
    [own, label, classes, source],
  );
  return (
    <div className="row-curve" data-testid="row-curve">
      {chart && <DiagnosticChart diagnostic={chart} range={chart.range} />}
      {own?.failure && <Notice error>{own.failure}</Notice>}
      {own && !chart && !own.failure && <p className="small muted">This row is not in {source}.</p>}
    </div>
  );
}

/** How the row fared over the epochs of the run in use, or of the proxy while that is plotted. */
export function RowCurve({ row }: { row: number }): ReactElement | null {
  const dynamics = useDynamics();
  // After an edit, the proxy would have to be trained again for it.
  const isOutOfReach = useIsStale(dynamics?.edits) && dynamics?.path === '';
  if (!dynamics || isOutOfReach) return null;
  return <Curve key={dynamics.path} row={row} path={dynamics.path} source={dynamics.source} />;
}
