import { useMemo, type ReactElement } from 'react';
import type { Schedule } from '../../protocol/schedule/schedule.ts';
import { counted } from '../../protocol/words.ts';
import type { RowsProps } from '../grid/rows-props.ts';
import { Rows } from '../grid/Rows.tsx';
import { TabbedPanel } from '../grid/TabbedPanel.tsx';
import { useSchedule, type ScheduleTab } from '../state/screens/schedule.ts';
import { useFilter } from '../state/view/masks.ts';
import { formatScore } from '../ui/numbers.ts';

interface Props {
  schedule: Schedule | undefined;
  /** Those of the open tab, before the filters. */
  rows: Int32Array;
}

function noteOf({ rounds, visits }: Schedule, tab: ScheduleTab, round: number): RowsProps['note'] {
  if (tab === 'most') return { title: 'Visits', of: (row) => counted(visits[row], 'visit') };
  const { rows, weights } = rounds[round];
  if (tab === 'never' || !weights) return undefined;
  return { title: 'Weight', of: (row) => `× ${formatScore(weights[rows.indexOf(row)])}` };
}

/** The tabs stay while a schedule is made, so a click that leaves a setting still lands on one. */
export function ScheduleRows({ schedule, rows }: Props): ReactElement {
  const [{ tab, round }, filter] = [useSchedule(), useFilter('none')];
  const shown = useMemo(() => (filter ? rows.filter((row) => filter[row]) : rows), [rows, filter]);
  const rate = schedule?.learningRates[schedule.rounds[round].firstStep];
  const empty = rows.length > 0 ? 'No row passes the filters.' : 'Every row is trained on.';
  return (
    <TabbedPanel
      value={tab}
      onChange={(value) => useSchedule.setState({ tab: value, playing: false })}
      segments={[
        { value: 'round', content: `This ${schedule?.unit ?? 'epoch'}` },
        { value: 'most', content: 'Most visited' },
        { value: 'never', content: 'Never used' },
      ]}
      aside={
        <span className="small muted numeric clipped" data-testid="listed">
          {schedule && counted(shown.length, 'row')}
          {tab === 'round' && rate !== undefined && ` · learning rate × ${rate.toFixed(2)}`}
        </span>
      }
    >
      {schedule && shown.length > 0 ? (
        <Rows key={tab} rows={shown} note={noteOf(schedule, tab, round)} />
      ) : (
        <p className="placeholder">
          {schedule ? empty : 'Rows appear here once the schedule is made.'}
        </p>
      )}
    </TabbedPanel>
  );
}
