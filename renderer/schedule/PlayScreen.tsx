import { useEffect, useMemo, type ReactElement } from 'react';
import type { Schedule } from '../../protocol/schedule/schedule.ts';
import { Workspace } from '../frame/Workspace.tsx';
import { orderRows } from '../grid/order.ts';
import { MapPanel } from '../map/MapPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { runSchedule, useSchedule, type ScheduleTab } from '../state/screens/schedule.ts';
import { maskOf } from '../state/view/masks.ts';
import { Player } from './Player.tsx';
import { ScheduleEvidence } from './ScheduleEvidence.tsx';
import { ScheduleRows } from './ScheduleRows.tsx';
import { MethodSettings, PlanSettings, ScheduleModes } from './ScheduleSettings.tsx';

const NO_ROWS = new Int32Array();

function rowsByVisits({ visits }: Schedule): Record<Exclude<ScheduleTab, 'round'>, Int32Array> {
  const ordered = orderRows(visits.length, visits, 'highest');
  return {
    most: ordered.filter((row) => visits[row] > 0),
    never: ordered.filter((row) => visits[row] === 0),
  };
}

export function PlayScreen(): ReactElement {
  const [{ made, started, round, tab }, { rowCount }] = [useSchedule(), useSummary()];
  useEffect(() => void (started || runSchedule()), [started]);

  const schedule = made?.schedule;
  const byVisits = useMemo(() => schedule && rowsByVisits(schedule), [schedule]);
  const lists = { most: NO_ROWS, never: NO_ROWS, ...byVisits };
  const rows = tab === 'round' ? (schedule?.rounds[round].rows ?? NO_ROWS) : lists[tab];
  const picked = useMemo(() => maskOf(rows, rowCount), [rows, rowCount]);
  const names = { round: `This ${schedule?.unit ?? 'epoch'}`, most: 'Used', never: 'Never used' };
  return (
    <Workspace
      settings={
        <>
          <ScheduleModes />
          <PlanSettings />
          <MethodSettings />
        </>
      }
      map={
        <>
          <MapPanel picked={picked} names={[names[tab], 'Others']} />
          <Player />
        </>
      }
      below={<ScheduleRows schedule={schedule} rows={rows} />}
      sideName="Evidence"
      side={<ScheduleEvidence />}
    />
  );
}
